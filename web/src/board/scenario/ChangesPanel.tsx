import { Field, Form, Options, TimeField, type Values } from "../forms";
import type { Changes, Overtime } from "../types";
import { ProgressForms } from "./ProgressForms";
import { RushOrderForm } from "./RushOrderForm";
import { present, type Scenario } from "./useScenario";

const spaced = (time: string) => time.replace("T", " ");

function Entered({ scenario }: { scenario: Scenario }) {
  const { orders, breakdowns, overtime } = scenario.info.changes;
  const span = ({ from, to }: Overtime) => `${spaced(from)} to ${spaced(to)}`;
  const entries: [text: string, without: Partial<Changes>][] = [
    ...orders.map((order): [string, Partial<Changes>] => [
      `Order ${order.order}: ${order.like ? `like ${order.like}` : `${order.quantity} × ${order.product}`}` +
        (order.due ? `, due ${spaced(order.due)}` : ""),
      { orders: orders.filter(other => other !== order) },
    ]),
    ...breakdowns.map((stop): [string, Partial<Changes>] => [
      `${stop.machine} is down, ${span(stop)}`,
      { breakdowns: breakdowns.filter(other => other !== stop) },
    ]),
    ...overtime.map((shift): [string, Partial<Changes>] => [
      `Overtime for ${shift.machine ?? shift.calendar ?? "all"}, ${span(shift)}`,
      { overtime: overtime.filter(other => other !== shift) },
    ]),
  ];
  return (
    <ul class="cards" id="entered">
      {entries.map(([text, without]) => (
        <li key={text} class="spread">
          {text}
          <button type="button" class="link" onClick={() => scenario.attempt(() => scenario.change(without))}>
            Remove
          </button>
        </li>
      ))}
    </ul>
  );
}

/** What the tables do not know yet. */
export function ChangesPanel({ scenario }: { scenario: Scenario }) {
  const { plan, info } = scenario;
  const { changes } = info;
  const machines = plan.view.machines.filter(machine => !machine.place).map(machine => machine.id);
  const hasClosedHours = plan.view.countsClock === false || plan.view.closed.some(edges => edges.length > 0);
  const times = (values: Values) => ({ from: spaced(values("from")), to: spaced(values("to")) });
  const addBreakdown = (values: Values) =>
    scenario.change({ breakdowns: [...changes.breakdowns, { machine: values("machine"), ...times(values) }] });
  const addOvertime = (values: Values) =>
    scenario.change({ overtime: [...changes.overtime, { ...JSON.parse(values("who")), ...times(values) }] });
  const who = (key: string, names: string[]) =>
    names.map(name => (
      <option key={name} value={JSON.stringify({ [key]: name })}>
        {name}
      </option>
    ));
  const span = (
    <>
      <TimeField plan={plan} label="From" name="from" initial={present(plan)} />
      <TimeField plan={plan} label="To" name="to" initial={present(plan)} />
    </>
  );

  return (
    <div>
      <Entered scenario={scenario} />
      <ProgressForms scenario={scenario} />
      <details name="change" id="rush">
        <summary>Rush order</summary>
        <RushOrderForm scenario={scenario} />
      </details>
      <details name="change" id="breakdown">
        <summary>Breakdown</summary>
        <Form actions={{ "Add the breakdown": addBreakdown }}>
          <Field label="Machine">
            <select name="machine">
              <Options names={machines} />
            </select>
          </Field>
          {span}
        </Form>
      </details>
      {plan.axis.isDated && hasClosedHours && (
        <details name="change" id="overtime">
          <summary>Overtime</summary>
          <Form actions={{ "Add the overtime": addOvertime }}>
            <Field label="For">
              <select name="who">
                <option value="{}">The whole plant</option>
                {info.calendars.length > 0 && (
                  <optgroup label="All who work by a calendar">{who("calendar", info.calendars)}</optgroup>
                )}
                <optgroup label="One machine">{who("machine", machines)}</optgroup>
              </select>
            </Field>
            {span}
          </Form>
        </details>
      )}
    </div>
  );
}
