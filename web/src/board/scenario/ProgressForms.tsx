import { useRef } from "preact/hooks";
import { formOf } from "../api";
import { Field, Form, TimeField, type Values } from "../forms";
import { link } from "../hooks";
import { present, type Scenario } from "./useScenario";

const spaced = (time: string) => time.replace("T", " ");

/** The time now, and what has happened until then. */
export function ProgressForms({ scenario }: { scenario: Scenario }) {
  const { plan, info, plant } = scenario;
  const { now, isPlanTrusted } = info.changes;
  const file = useRef<HTMLInputElement>(null);
  const setNow = (values: Values) =>
    scenario.change({ now: spaced(values("now")), isPlanTrusted: values("trust") === "plan" });
  const upload = (values: Values) =>
    scenario.edit("PUT", "progress", formOf(Array.from(file.current?.files ?? []), { now: spaced(values("now")) }));
  const forget = () => scenario.change({ now: null });
  return (
    <>
      <details name="change" id="progress-in">
        <summary>Progress from the floor</summary>
        <p class="quiet">
          Start, Pause and Done on the <a href={link("floor", plant.id)}>work lists</a> reach the next solve by
          themselves. Or give a table with the columns Order, Step and Status.
        </p>
        <Form actions={{ "Read the progress": upload }}>
          <Field label="Table of progress">
            <input type="file" ref={file} required />
          </Field>
          <TimeField plan={plan} label="As of" name="now" initial={present(plan)} />
        </Form>
        <ul id="remarks">
          {info.remarks.map(remark => (
            <li key={remark}>{remark}</li>
          ))}
        </ul>
      </details>
      <details name="change" id="now">
        <summary>Plan from a later time</summary>
        <p class="quiet">
          Work that started earlier stays put, and no other starts earlier.{" "}
          {now ? `It is set to ${spaced(now)}.` : "It is not set."}
        </p>
        <Form actions={{ "Plan from then": setNow, ...(now && { "Forget the past": forget }) }}>
          <TimeField plan={plan} label="Time" name="now" initial={present(plan)} />
          <Field label="Once the floor reports, work without a report">
            <select name="trust" defaultValue={isPlanTrusted ? "plan" : "floor"}>
              <option value="floor">has not started</option>
              <option value="plan">ran as planned</option>
            </select>
          </Field>
        </Form>
      </details>
    </>
  );
}
