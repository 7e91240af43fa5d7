import { ShortList } from "../../ui/Attention";
import { counted, sentence } from "../../ui/words";
import { Field, Grid, Options } from "../forms";
import type { JsonObject, Preview } from "../types";
import { inWords, withPatch, withSetting } from "./mapping";

interface Props {
  preview: Preview;
  onChange: (mapping: JsonObject) => void;
}

/** What stands in the way, with the ways to mend it, and what was assumed. */
export function Findings({ preview, onChange }: Props) {
  const { mapping, draft, questions, faults, notes } = preview;
  return (
    <>
      {draft && (
        <section class="callout">
          <h2>These guesses would read the tables</h2>
          <ul>
            {draft.guesses.map(guess => (
              <li key={guess}>{sentence(guess.replace(/:$/, ""))}</li>
            ))}
          </ul>
          <button type="button" onClick={() => onChange(draft.mapping)}>
            Try the guesses
          </button>
        </section>
      )}
      {questions.length + faults.length > 0 && (
        <section id="faults">
          <h2 class="late">{counted(questions.length + faults.length, "thing")} to mend</h2>
          <ShortList items={[...questions, ...faults.map(text => ({ text, answers: [] }))]}>
            {({ text, answers }) => (
              <>
                <p>{text}</p>
                <p class="buttons">
                  {answers.map(({ condition, patch }) => (
                    <button key={condition} type="button" onClick={() => onChange(withPatch(mapping, patch))}>
                      {sentence(condition.replace(/^(If|To) /, ""))}
                    </button>
                  ))}
                </p>
              </>
            )}
          </ShortList>
        </section>
      )}
      {notes.length > 0 && (
        <section id="assumed">
          <h2>Read and assumed</h2>
          <ul>
            {notes.map(note => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}

export function Settings({ preview: { mapping, settings }, onChange }: Props) {
  return (
    <div class="settings">
      {settings.map(({ key, values, description }) => {
        const given = mapping?.[key];
        const value = typeof given === "object" ? "" : String(given ?? "");
        const set = (text: string) => onChange(withSetting(mapping, key, text.trim()));
        return (
          <Field key={key} label={sentence(inWords(key))}>
            {values.includes("|") ? (
              <select value={value} onChange={event => set(event.currentTarget.value)}>
                <option value="">not set</option>
                <Options names={values.split("|")} />
              </select>
            ) : (
              <input value={value} onChange={event => set(event.currentTarget.value)} />
            )}
            <small class="quiet">{description}</small>
          </Field>
        );
      })}
    </div>
  );
}

export function Outcome({ preview }: { preview: Preview }) {
  return (
    <section id="outcome">
      <h2>What comes of it</h2>
      {preview.problem.map(({ title, rows, omitted }) => (
        <div key={title}>
          <h3>{sentence(title)}</h3>
          <Grid label={title} rows={rows} />
          {omitted > 0 && <p class="quiet">and {counted(omitted, "more row")}</p>}
        </div>
      ))}
    </section>
  );
}
