import { useState } from "preact/hooks";
import { money } from "../../ui/words";
import { ask, download, formOf } from "../api";
import { go, link } from "../hooks";
import type { Scenario } from "./useScenario";
import type { Solving } from "./useSolve";

export const USUAL_SECONDS = 10;

const LIMITS: [seconds: number, text: string][] = [
  [3, "for 3 s"],
  [USUAL_SECONDS, "for 10 s"],
  [60, "for 1 min"],
  [600, "for 10 min"],
];

const EXPORTS = {
  "plan.xlsx": "Workbook",
  "plan.html": "Report, to mail or print",
  "work-lists.html": "Work lists, to print",
  "plan.csv": "Operations as CSV",
  "orders.csv": "Orders as CSV",
  "work-lists.csv": "Work lists as CSV",
  "plan.json": "Schedule as JSON",
  "problem.json": "Problem as JSON",
};

/** The cost as it falls, over the solve's time. */
export function Progress({ solving: { solve, costs } }: { solving: Solving }) {
  if (!solve) return null;
  const [high = 0, low = 0] = [costs[0]?.[1], costs.at(-1)?.[1]];
  const x = (seconds: number) => (160 * seconds) / Math.max(1, solve.timeLimit);
  const y = (cost: number) => 22 - (20 * (cost - low)) / (high - low || 1);
  const stairs = costs.map(([seconds, cost]) => `H${x(seconds)}V${y(cost)}`).join("");
  return (
    <span id="progress" class="buttons">
      <svg width={160} height={24} aria-hidden="true">
        <rect width={160} height={24} fill="#fff" />
        <rect width={x(solve.elapsed)} height={24} fill="#dcebfb" />
        {costs[0] && (
          <path
            d={`M${x(costs[0][0])} ${y(high)}${stairs}H${x(solve.elapsed)}`}
            fill="none"
            stroke="#0b57b8"
            stroke-width={2}
          />
        )}
      </svg>
      {solve.state === "queued"
        ? "Waiting for a free core"
        : `Solving, ${Math.floor(solve.elapsed)} of ${solve.timeLimit} s: ` +
          (solve.cost === null
            ? "no plan yet"
            : `cost ${money(solve.cost)}${high > low ? `, down from ${money(high)}` : ""}`)}
    </span>
  );
}

function FilesMenu({ scenario, isLocked }: { scenario: Scenario; isLocked: boolean }) {
  const { info, path, at, attempt } = scenario;
  const readPlan = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) =>
    attempt(() => scenario.edit("PUT", "plan", formOf(Array.from(input.files ?? [])))).then(() =>
      Object.assign(input, { value: "" }),
    );
  return (
    <>
      <button type="button" id="files-button" popovertarget="files">
        Files
      </button>
      <div id="files" popover="auto" class="menu">
        <h2>Download</h2>
        {Object.entries(EXPORTS).map(([name, text]) => (
          <button
            key={name}
            type="button"
            class="link"
            popovertarget="files"
            disabled={info.cost === null && name !== "problem.json"}
            onClick={() => attempt(() => download(`${path}/exports/${name}?${at}`, name))}
          >
            {text}
          </button>
        ))}
        <h2>Upload</h2>
        <a href={link("tables", info.id)}>New tables, or another mapping</a>
        <label class="field">
          <span>A plan that you have edited</span>
          <input type="file" disabled={isLocked} onChange={readPlan} />
        </label>
      </div>
    </>
  );
}

export function Toolbar({ scenario, solving }: { scenario: Scenario; solving: Solving }) {
  const { info, plant, plan, attempt } = scenario;
  const [seconds, setSeconds] = useState(USUAL_SECONDS);
  const isSolving = solving.solve !== undefined;
  const isPublished = plant.published?.scenario === info.id && plant.published.revision === info.revision;
  const publish = async () => {
    const body = { scenario: info.id, revision: info.revision };
    await ask("POST", `plants/${plant.id}/publications`, { body, basis: plant.published?.number ?? 0 }).finally(
      scenario.refresh,
    );
    scenario.tell({ text: "Published as the plant's plan" });
  };
  return (
    <header>
      <nav class="buttons" aria-label="Plant">
        <a href={link("plants")}>Plants</a>
        <h1>{plant.name}</h1>
        <select aria-label="Scenario" value={info.id} onChange={event => go("scenario", event.currentTarget.value)}>
          {plant.scenarios.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
      </nav>
      <div class="buttons">
        <fieldset class="joined" aria-label="Solving">
          <button
            type="button"
            id="solve"
            class="primary"
            onClick={() => (isSolving ? solving.stop() : solving.start(seconds))}
          >
            {isSolving ? "Stop" : info.cost === null ? "Solve" : "Solve again"}
          </button>
          <select
            aria-label="Time to solve"
            disabled={isSolving}
            value={seconds}
            onChange={event => setSeconds(+event.currentTarget.value)}
          >
            {LIMITS.map(([value, text]) => (
              <option key={value} value={value}>
                {text}
              </option>
            ))}
          </select>
        </fieldset>
        <fieldset class="joined" aria-label="History" disabled={isSolving}>
          <button type="button" disabled={!info.canUndo} onClick={() => attempt(() => scenario.edit("POST", "undo"))}>
            Undo
          </button>
          <button type="button" disabled={!info.canRedo} onClick={() => attempt(() => scenario.edit("POST", "redo"))}>
            Redo
          </button>
        </fieldset>
        <FilesMenu scenario={scenario} isLocked={isSolving} />
        <button
          type="button"
          id="publish"
          title={plan.view.broken > 0 ? "Only a plan that breaks no rule can be published" : undefined}
          disabled={isSolving || isPublished || info.cost === null || plan.view.broken > 0}
          onClick={() => attempt(publish)}
        >
          {isPublished ? "Published" : "Publish"}
        </button>
        {plant.published && <a href={link("floor", plant.id)}>Work lists</a>}
      </div>
    </header>
  );
}
