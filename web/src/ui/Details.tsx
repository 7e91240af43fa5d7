import type { ComponentChildren } from "preact";
import type { Order, Plan, Step } from "../plan/plan";
import { costOf } from "./Attention";
import { money } from "./words";

const MOST_PAUSES_LISTED = 2;

interface Props {
  plan: Plan;
  order: Order;
  step?: Step;
  onPick: (step: Step) => void;
  onClose: () => void;
  /** Shown under the chosen step. */
  children?: ComponentChildren;
}

function remarksOf(plan: Plan, step: Step): string[] {
  const pauses = step.hours.closedWithin(step.start, step.end).map(([start, end]) => plan.spanText({ start, end }));
  const setter = step.setup?.resources.length ? `, by ${step.setup.resources.join(", ")}` : "";
  return [
    step.resources.length > 0 && `With ${step.resources.join(", ")}`,
    step.setup && `Setup ${plan.spanText(step.setup)}${setter}`,
    pauses.length > 0 && `Pauses ${pauses.length > MOST_PAUSES_LISTED ? `${pauses.length} times` : pauses.join("; ")}`,
  ].filter(remark => typeof remark === "string");
}

/** An order with its reason and its route. */
export function Details({ plan, order, step: chosen, onPick, onClose, children }: Props) {
  const { Product, Quantity, Reason } = order.facts;
  const facts = [
    [Quantity, Product].filter(part => part != null).join(" × "),
    order.due !== undefined && `due ${order.facts.Due}`,
    `cost ${money(costOf(order))}`,
  ];
  const isOff = order.lateness !== undefined && order.lateness !== 0;
  return (
    <div id="detail">
      <div class="spread">
        <h2>
          {order.id}{" "}
          <small class={order.status === "late" ? "late" : "quiet"}>
            {isOff ? plan.latenessText(order.lateness ?? 0) : order.status}
          </small>
        </h2>
        <button type="button" aria-label="Close the details" onClick={onClose}>
          ×
        </button>
      </div>
      <p>{facts.filter(Boolean).join(", ")}</p>
      <p id="reason">{Reason}</p>
      <ol class="cards route">
        {order.steps.map(step => (
          <li key={step.index} aria-current={step === chosen}>
            <p class="spread">
              <button type="button" class="link" onClick={() => onPick(step)}>
                Step {step.label}: {step.place}
              </button>
              <span class="quiet">
                {[step.family, step.isPinned && "pinned", step.state ?? (plan.hasStarted(step) && "started")]
                  .filter(Boolean)
                  .join(", ")}
              </span>
            </p>
            <p>{plan.spanText(step)}</p>
            {remarksOf(plan, step).map(remark => (
              <p key={remark} class="quiet">
                {remark}
              </p>
            ))}
            {step === chosen && children}
          </li>
        ))}
      </ol>
    </div>
  );
}
