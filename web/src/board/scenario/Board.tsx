import { useEffect, useRef, useState } from "preact/hooks";
import { Chart } from "../../chart/Chart";
import type { Gantt } from "../../chart/gantt";
import { selectionOf } from "../../chart/pointer";
import type { Order, Selection } from "../../plan/plan";
import { Attention } from "../../ui/Attention";
import { Details } from "../../ui/Details";
import { Totals } from "../../ui/Totals";
import { counted, sentence } from "../../ui/words";
import { Fault } from "../forms";
import { link, useTitle } from "../hooks";
import { ChangesPanel } from "./ChangesPanel";
import { MovePanel, StepTools } from "./MovePanel";
import { PlantPanel } from "./PlantPanel";
import { HistoryPanel, ScenariosPanel } from "./ScenariosPanel";
import { Progress, Toolbar, USUAL_SECONDS } from "./Toolbar";
import { useMove } from "./useMove";
import { type Notice, newsOf, type Scenario, takeNews, useScenario } from "./useScenario";
import { useSolve } from "./useSolve";

const TABS = ["Orders", "Changes", "Scenarios", "Plant", "History"] as const;

export function Board({ id, solvesAtOnce }: { id: string; solvesAtOnce: boolean }) {
  const { scenario, notice } = useScenario(id);
  useTitle(scenario && `${scenario.plant.name}: ${scenario.info.name}`);
  if (scenario) return <OpenBoard scenario={scenario} notice={notice} solvesAtOnce={solvesAtOnce} />;
  return (
    <main class="sheet narrow">
      {notice ? <Fault>{notice.text}</Fault> : <p>Opening the plan…</p>}
      <a href={link("plants")}>All plants</a>
    </main>
  );
}

// In a field, these keys belong to its text.
function useUndoKeys(scenario: Scenario, isLocked: boolean) {
  const listener = useRef<(event: KeyboardEvent) => void>(() => {});
  listener.current = event => {
    const key = event.key.toLowerCase();
    const isTyping = event.target instanceof Element && event.target.matches("input, textarea");
    if (isLocked || isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    const isRedo = key === "y" || event.shiftKey;
    event.preventDefault();
    if (isRedo ? scenario.info.canRedo : scenario.info.canUndo)
      scenario.attempt(() => scenario.edit("POST", isRedo ? "redo" : "undo"));
  };
  useEffect(() => {
    const listen = (event: KeyboardEvent) => listener.current(event);
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, []);
}

function OpenBoard({ scenario, notice, solvesAtOnce }: { scenario: Scenario; notice?: Notice; solvesAtOnce: boolean }) {
  const solving = useSolve(scenario);
  const moving = useMove(scenario);
  const [selection, setSelection] = useState<Selection>();
  const [tab, setTab] = useState<(typeof TABS)[number]>("Orders");
  const gantt = useRef<Gantt>(null);
  const isSolving = solving.solve !== undefined;
  const plan = solving.plan ?? scenario.plan;
  const hasPlan = solving.plan !== undefined || scenario.info.cost !== null;
  const editor = isSolving ? undefined : moving.editor;
  const draft = editor && moving.draft;
  const order = plan.order(selection?.order);
  const step = plan.step(selection);
  const pins = plan.steps.filter(one => one.isPinned).length;
  useUndoKeys(scenario, isSolving || draft !== undefined);

  const opening = useRef(() => {
    if (!solvesAtOnce) return;
    location.replace(link("scenario", scenario.info.id));
    solving.start(USUAL_SECONDS);
  });
  useEffect(() => opening.current(), []);

  const select = (next: Selection | undefined) => {
    if (moving.draft && plan.step(next) !== moving.draft.step) moving.editor.propose(undefined);
    setSelection(next);
    if (next) setTab("Orders");
  };
  const pick = (picked: Order) => {
    select({ order: picked.id });
    gantt.current?.revealOrder(picked);
  };
  const orders = () => {
    if (!hasPlan) return <p>{counted(plan.orders.length, "order")}, not planned yet.</p>;
    if (!order) return <Attention plan={plan} onPick={pick} />;
    return (
      <Details
        plan={plan}
        order={order}
        step={step}
        onClose={() => select(undefined)}
        onPick={picked => {
          select(selectionOf(picked));
          gantt.current?.revealStep(picked);
        }}
      >
        {step && editor?.canMove(step) && <StepTools scenario={scenario} step={step} editor={editor} />}
      </Details>
    );
  };

  return (
    <div class="board">
      <Toolbar scenario={scenario} solving={solving} />
      <main>
        <div class="summary">
          {hasPlan && <Totals totals={plan.view.totals} />}
          <div id="notice">
            <Progress solving={solving} />
            <p role="status" class={notice?.isFault ? "fault" : undefined}>
              {notice && sentence(notice.text)}{" "}
              {notice?.scenario && <a href={link("scenario", notice.scenario)}>Open it</a>}
            </p>
            {hasPlan && !isSolving && plan.view.broken > 0 && <p class="late">Solve again to mend the broken rules.</p>}
            {newsOf(scenario) > 0 && !isSolving && (
              <p>
                {counted(newsOf(scenario), "new report")} from the floor.{" "}
                <button type="button" class="link" onClick={() => scenario.attempt(() => takeNews(scenario))}>
                  Take in
                </button>
              </p>
            )}
            {pins > 0 && !isSolving && (
              <p>
                {counted(pins, "operation")} pinned.{" "}
                <button
                  type="button"
                  class="link"
                  onClick={() => scenario.attempt(() => scenario.edit("POST", "pins", { isPinned: false }))}
                >
                  Unpin all
                </button>
              </p>
            )}
          </div>
        </div>
        <div class="workspace">
          {hasPlan ? (
            <Chart
              plan={plan}
              selection={selection}
              select={select}
              editor={editor}
              draft={draft}
              outcome={moving.price}
              handle={gantt}
            />
          ) : (
            <p class="empty">{isSolving ? "Looking for a first plan…" : "There is no plan yet. Press Solve."}</p>
          )}
          <aside class="side" aria-label="Details">
            <fieldset class="tabs" aria-label="Panels">
              {TABS.map(name => (
                <button key={name} type="button" aria-pressed={tab === name} onClick={() => setTab(name)}>
                  {name}
                </button>
              ))}
            </fieldset>
            {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
            <div class="pane" tabIndex={0}>
              {draft && <MovePanel plan={plan} draft={draft} moving={moving} />}
              {!draft && tab === "Orders" && orders()}
              {!draft && tab !== "Orders" && (
                <fieldset disabled={isSolving} aria-label={tab}>
                  {tab === "Changes" && <ChangesPanel scenario={scenario} />}
                  {tab === "Scenarios" && <ScenariosPanel scenario={scenario} />}
                  {tab === "Plant" && <PlantPanel key={scenario.at} scenario={scenario} />}
                  {tab === "History" && <HistoryPanel scenario={scenario} />}
                </fieldset>
              )}
            </div>
          </aside>
        </div>
      </main>
    </div>
  );
}
