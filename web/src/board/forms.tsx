import type { ComponentChildren } from "preact";
import type { Plan } from "../plan/plan";
import { sentence } from "../ui/words";
import { useTask } from "./hooks";

export type Values = (name: string) => string;

export function Fault({ children }: { children?: string }) {
  return children ? (
    <p class="fault" role="alert">
      {sentence(children)}
    </p>
  ) : null;
}

export function Field({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is its child
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

interface TimeProps {
  plan: Plan;
  label: string;
  name: string;
  initial?: string;
  isOptional?: boolean;
}

/** A date and a time, or a number where the plant has no dates. */
export function TimeField({ plan, label, name, initial, isOptional }: TimeProps) {
  const common = { name, required: !isOptional, defaultValue: initial?.replace(" ", "T") };
  return (
    <Field label={label}>
      {plan.axis.isDated ? (
        <input type="datetime-local" {...common} />
      ) : (
        <input type="number" min={0} step="any" {...common} />
      )}
    </Field>
  );
}

export function Options({ names }: { names: string[] }) {
  return (
    <>
      {names.map(name => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </>
  );
}

interface FormProps {
  /** Each button's text, and what it does with the fields. */
  actions: Record<string, (values: Values) => Promise<unknown>>;
  isDisabled?: boolean;
  children?: ComponentChildren;
}

/** It shows why it failed, and keeps what was typed. */
export function Form({ actions, isDisabled, children }: FormProps) {
  const { isBusy, fault, run } = useTask();
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    const action = actions[event.submitter?.textContent ?? ""];
    if (action && !isBusy) run(() => action(name => String(data.get(name) ?? "").trim()));
  };
  return (
    <form onSubmit={submit} aria-busy={isBusy}>
      {children}
      <p class="buttons">
        {Object.keys(actions).map(text => (
          <button key={text} type="submit" disabled={isDisabled}>
            {text}
          </button>
        ))}
        {isBusy && <span class="quiet">Working…</span>}
      </p>
      <Fault>{fault}</Fault>
    </form>
  );
}

/** Rows of text, of which the first is the heading. */
export function Grid({ label, rows: [headings = [], ...rows] }: { label: string; rows: ComponentChildren[][] }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <div class="scroll" tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>{headings.map((heading, k) => (heading ? <th key={k}>{heading}</th> : <td key={k} />))}</tr>
        </thead>
        <tbody>
          {rows.map((row, r) => (
            <tr key={r}>
              {row.map((cell, k) => (
                <td key={k}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A time of the server's, on this browser's clock. */
export const moment = (time: string) =>
  new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
