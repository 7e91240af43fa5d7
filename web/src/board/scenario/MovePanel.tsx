import type { Editor } from "../../chart/pointer";
import type { Draft } from "../../chart/scene";
import type { Plan, Step } from "../../plan/plan";
import { ShortList } from "../../ui/Attention";
import { counted, money, sentence, signedMoney } from "../../ui/words";
import { Fault, Field, Form, TimeField, type Values } from "../forms";
import type { Moving } from "./useMove";
import type { Scenario } from "./useScenario";

/** What the move in the making would cost, push and break. */
export function MovePanel({ plan, draft, moving }: { plan: Plan; draft: Draft; moving: Moving }) {
  const { price, refusal, editor } = moving;
  const lateness = (ticks: number | null) => (ticks === null ? "" : plan.latenessText(ticks));
  return (
    <div id="move">
      <h2>
        Moving {draft.step.order.id} step {draft.step.label}
      </h2>
      <div role="status">
        {price && (
          <>
            <p>
              {price.moved.machine || plan.view.outside}, {plan.spanText(price.moved)}
            </p>
            <p class="figure">
              Cost {money(price.cost)}{" "}
              <span class={price.change > 0 ? "late" : "gain"}>({signedMoney(price.change)})</span>
            </p>
            <p>
              Pushes {price.pushed.length === 0 ? "nothing" : counted(price.pushed.length, "operation")}.{" "}
              {price.breaks.length === 0 ? (
                "Breaks no rule."
              ) : (
                <b class="late">Breaks {counted(price.breaks.length, "rule")}.</b>
              )}
            </p>
          </>
        )}
      </div>
      <Fault>{refusal}</Fault>
      <p class="buttons">
        <button type="button" class="primary" disabled={!price} onClick={() => editor.commit(draft)}>
          Move it
        </button>
        <button type="button" onClick={() => editor.propose(undefined)}>
          Cancel
        </button>
      </p>
      <ShortList items={price?.breaks ?? []}>{({ message }) => <p class="late">{sentence(message)}</p>}</ShortList>
      <ShortList items={price?.orders ?? []}>
        {effect => (
          <>
            <p class="spread">
              <b>{effect.job}</b>
              <span class={effect.change > 0 ? "late" : "gain"}>{signedMoney(effect.change)}</span>
            </p>
            {effect.lateness !== null && (
              <p class="quiet">
                {lateness(effect.lateness)}, instead of {lateness(effect.latenessBefore)}
              </p>
            )}
          </>
        )}
      </ShortList>
    </div>
  );
}

/** Moves and pins without dragging. */
export function StepTools({ scenario, step, editor }: { scenario: Scenario; step: Step; editor: Editor }) {
  const { plan } = scenario;
  const { order } = step;
  const isAllPinned = order.steps.every(one => one.isPinned);
  const propose = async (values: Values) =>
    editor.propose({ step, start: plan.axis.read(values("start")), machine: values("machine") || step.machine });
  return (
    <>
      <Form key={`${step.start} ${step.machine}`} actions={{ "Price the move": propose }}>
        <TimeField plan={plan} label="Start" name="start" initial={plan.axis.written(step.start)} />
        {step.machines.length > 1 && (
          <Field label="Machine">
            <select name="machine" defaultValue={step.machine}>
              {step.machines.map(id => (
                <option key={id} value={id}>
                  {id || plan.view.outside}
                </option>
              ))}
            </select>
          </Field>
        )}
      </Form>
      <p class="buttons">
        <button type="button" onClick={() => editor.togglePin(step)}>
          {step.isPinned ? "Unpin" : "Pin"} the step
        </button>
        <button
          type="button"
          onClick={() =>
            scenario.attempt(() => scenario.edit("POST", "pins", { job: order.id, isPinned: !isAllPinned }))
          }
        >
          {isAllPinned ? "Unpin" : "Pin"} the order
        </button>
      </p>
    </>
  );
}
