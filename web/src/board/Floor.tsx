import { useState } from "preact/hooks";
import { wallClock } from "../plan/axis";
import { count } from "../ui/words";
import { ask, get } from "./api";
import { Fault, Field, Form, type Values } from "./forms";
import { link, useInterval, useLoad, useTitle } from "./hooks";
import type { Duty, WorkList, WorkStatus } from "./types";

const POLL_MILLISECONDS = 10_000;

const BUTTONS: Record<WorkStatus, Record<string, WorkStatus>> = {
  open: { Start: "running" },
  running: { Pause: "paused", Done: "done" },
  paused: { "Go on": "running", Done: "done" },
  done: {},
};

const STATES = { open: "", running: "Running", paused: "Paused", done: "Done" };

type Report = (duty: Duty, status: WorkStatus | "undo", values?: Values) => Promise<void>;

function DutyCard({ duty, list, report }: { duty: Duty; list: WorkList; report: Report }) {
  const { job, step, product, quantity, startsAt, endsAt, remarks, status, since, canUndo } = duty;
  const day = startsAt.slice(0, startsAt.lastIndexOf(" ") + 1);
  const actions = Object.entries(BUTTONS[status]).map(([text, next]) => [
    text,
    (values: Values) => report(duty, next, values),
  ]);
  return (
    <li class={status}>
      <div class="spread">
        <h2>
          {job} <small class="quiet">step {step}</small>
        </h2>
        <span>{[quantity, product].filter(part => part !== null).join(" × ")}</span>
      </div>
      {status !== "open" && (
        <p class="state">
          {STATES[status]} {since && `${status === "done" ? "at" : "since"} ${since}`}
        </p>
      )}
      {status !== "done" && (
        <>
          <p>
            Planned {startsAt} to {endsAt.startsWith(day) ? endsAt.slice(day.length) : endsAt}
          </p>
          <p class="quiet">{remarks.join(". ")}</p>
        </>
      )}
      <Form
        key={status}
        actions={{ ...Object.fromEntries(actions), ...(canUndo && { Undo: () => report(duty, "undo") }) }}
      >
        {status === "running" && quantity !== null && (
          <Field label="Pieces done, for a pause">
            <input name="pieces" type="number" inputMode="decimal" min={0} step="any" />
          </Field>
        )}
        {status !== "done" && (
          <details>
            <summary>At another time</summary>
            <input name="time" aria-label="Time" type={list.isDated ? "datetime-local" : "number"} step="any" />
          </details>
        )}
      </Form>
    </li>
  );
}

/** One machine's work in the published plan, for a phone. Without a machine, the choice of one. */
export function Floor({ plant, machine }: { plant: string; machine?: string }) {
  const [version, setVersion] = useState(0);
  const reload = () => setVersion(old => old + 1);
  const query = machine ? `?${new URLSearchParams({ machine })}` : "";
  const { value: list, fault } = useLoad(version, () => get<WorkList>(`plants/${plant}/work-list${query}`));
  useInterval(POLL_MILLISECONDS, reload);
  useTitle(machine ?? "Work lists");

  // The phone is in the plant, and the server may be in another time zone.
  const report: Report = async ({ job, step }, status, values) => {
    const time = values?.("time") || (list?.isLive ? wallClock(list.timeZone ?? undefined) : null);
    const quantityDone = status === "paused" && values?.("pieces") ? Number(values("pieces")) : null;
    const body = { job, step, status, machine, time, quantityDone };
    await ask("POST", `plants/${plant}/reports`, { body }).finally(reload);
  };

  return (
    <main class="sheet narrow floor">
      <div class="spread">
        <h1>{machine ?? `Work lists of ${list?.plant ?? "the plant"}`}</h1>
        <a href={machine ? link("floor", plant) : link("plants")}>{machine ? "All machines" : "Plants"}</a>
      </div>
      <Fault>{fault}</Fault>
      {!machine && (
        <div class="machines">
          {list?.machines.map(name => (
            <a key={name} class="button" href={link("floor", plant, name)}>
              {name}
            </a>
          ))}
        </div>
      )}
      {machine && list?.duties.length === 0 && <p>The published plan has no more work here.</p>}
      <ol class="cards">
        {list?.duties.map(duty => (
          <DutyCard key={`${duty.job} ${duty.step}`} duty={duty} list={list} report={report} />
        ))}
      </ol>
      {list && list.omitted > 0 && <p class="quiet">And {count(list.omitted)} later steps.</p>}
    </main>
  );
}
