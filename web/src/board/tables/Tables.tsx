import { useEffect, useMemo, useState } from "preact/hooks";
import { ask, formOf, get, send } from "../api";
import { Fault, Field, Form, type Values } from "../forms";
import { go, link, useLoad, useTitle } from "../hooks";
import type { JsonObject, PlantInfo, Preview, ScenarioInfo } from "../types";
import { Findings, Outcome, Settings } from "./Findings";
import { textOf } from "./mapping";
import { SheetCard } from "./SheetCard";

const MAPPING_FILE = "mapping.json";

async function stored(id: string) {
  const scenario = await get<ScenarioInfo>(`scenarios/${id}`);
  const fetchFile = async (name: string, k: number) =>
    new File([await (await send("GET", `scenarios/${id}/files/${k}?revision=${scenario.revision}`)).blob()], name);
  return { scenario, files: await Promise.all(scenario.files.map(fetchFile)) };
}

// A workbook stands for all the tables. A CSV file replaces only the one of its name.
function withFiles(old: File[], added: File[]): File[] {
  const isTable = (file: File) => /\.(csv|tsv|tab|txt)$/i.test(file.name);
  const isKept = (file: File) =>
    added.every(one => isTable(one) && one.name !== file.name) && !/\.json$/i.test(file.name);
  return added.length === 0 ? old : [...old.filter(isKept), ...added];
}

/** Takes the files of a new plant, or new ones for a scenario, and shows how they are read. */
export function Tables({ scenario: id }: { scenario?: string }) {
  const [files, setFiles] = useState<File[]>([]);
  const [mapping, setMapping] = useState("");
  const before = useLoad(id, async () => (id ? stored(id) : undefined));
  const scenario = before.value?.scenario;
  useTitle(id ? "Tables" : "New plant");
  useEffect(() => {
    setFiles(before.value?.files ?? []);
    setMapping(before.value?.scenario.mapping ?? "");
  }, [before.value]);

  const form = useMemo(() => formOf(files, { mapping }), [files, mapping]);
  const reading = useLoad(form, async () =>
    files.length > 0 ? ask<Preview>("POST", "readings", { body: form }) : undefined,
  );
  const preview = reading.value;
  const remap = (next: JsonObject) => setMapping(textOf(next));

  // The bytes are copied at once: a file that is saved again can no longer be read through its old handle.
  const add = async (list: FileList | null | undefined) => {
    const added = await Promise.all(
      Array.from(list ?? [], async file => new File([await file.arrayBuffer()], file.name)),
    );
    const own = added.find(file => file.name.toLowerCase() === MAPPING_FILE);
    if (own) setMapping(await own.text());
    setFiles(old =>
      withFiles(
        old,
        added.filter(file => file !== own),
      ),
    );
  };
  const create = async (values: Values) => {
    const plant = await ask<PlantInfo>("POST", "plants", {
      body: formOf(files, { mapping, name: values("name"), now: values("now") }),
    });
    go("scenario", plant.scenarios[0]?.id ?? "", "solve");
  };
  const replace = async (values: Values) => {
    await ask("PUT", `scenarios/${id}/tables`, {
      body: formOf(files, { mapping, now: values("now") }),
      basis: scenario?.revision,
    });
    go("scenario", id ?? "");
  };

  return (
    <main
      class="sheet"
      onDragOver={event => event.preventDefault()}
      onDrop={event => {
        event.preventDefault();
        add(event.dataTransfer?.files);
      }}
    >
      <div class="spread">
        <h1>{id ? `Tables of ${scenario?.name ?? "the scenario"}` : "New plant"}</h1>
        <a href={id ? link("scenario", id) : link("plants")}>{id ? "Back to the board" : "All plants"}</a>
      </div>
      <label class="drop">
        <b>Drop a workbook here</b>
        <span class="quiet">or CSV files, a mapping.json beside them, or a problem as JSON</span>
        <input
          type="file"
          multiple
          onChange={({ currentTarget: input }) => add(input.files).then(() => Object.assign(input, { value: "" }))}
        />
      </label>
      <ul class="buttons chips" aria-label="Files">
        {files.map(file => (
          <li key={file.name}>
            {file.name}{" "}
            <button
              type="button"
              class="link"
              aria-label={`Remove ${file.name}`}
              onClick={() => setFiles(files.filter(other => other !== file))}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
      <Fault>{before.fault ?? reading.fault}</Fault>
      {files.length > 0 && (
        <div class="confirm">
          <p role="status" class={preview?.isReadable || reading.isLoading ? undefined : "late"}>
            {reading.isLoading
              ? "Reading…"
              : preview?.isReadable
                ? "The tables can be planned."
                : "The tables cannot be read yet."}
          </p>
          <Form
            actions={id ? { "Use these tables": replace } : { "Create and solve": create }}
            isDisabled={reading.isLoading || !preview?.isReadable}
          >
            {preview?.hasProgress && (
              <Field label="The table of progress holds as of">
                <input name="now" required placeholder="2027-03-17 06:00" />
              </Field>
            )}
            {!id && (
              <Field label="The plant's name">
                <input name="name" placeholder={files.length === 1 ? files[0]?.name.replace(/\.\w+$/, "") : "Plant"} />
              </Field>
            )}
          </Form>
        </div>
      )}
      {preview && (
        <>
          <Findings preview={preview} onChange={remap} />
          {preview.sheets.length > 0 && (
            <section aria-busy={reading.isLoading}>
              <h2>Sheets and columns</h2>
              <ul class="cards">
                {preview.sheets.map(sheet => (
                  <SheetCard key={sheet.name} preview={preview} sheet={sheet} onChange={remap} />
                ))}
              </ul>
            </section>
          )}
          <details>
            <summary>Settings: the start, the time zone, dates and units</summary>
            <Settings preview={preview} onChange={remap} />
          </details>
          <details>
            <summary>The mapping as text</summary>
            <textarea
              aria-label="Mapping"
              rows={14}
              value={mapping}
              onChange={event => setMapping(event.currentTarget.value)}
            />
          </details>
          {preview.problem.length > 0 && <Outcome preview={preview} />}
        </>
      )}
    </main>
  );
}
