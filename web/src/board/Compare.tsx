import { Table } from "../ui/Table";
import { download, get } from "./api";
import { Fault } from "./forms";
import { link, useLoad, useTask, useTitle } from "./hooks";
import type { Compared } from "./types";

/** Another scenario, or one of its revisions, beside this one. */
export function Compare({ id, other, revision }: { id: string; other: string; revision?: string }) {
  const query = new URLSearchParams({ with: other, ...(revision && { withRevision: revision }) });
  const path = `scenarios/${id}/comparison?${query}`;
  const { value, fault } = useLoad(path, () => get<Compared>(path));
  const task = useTask();
  const title = value ? `${value.second}, compared with ${value.first}` : "Comparison";
  useTitle(title);
  return (
    <main class="sheet" id="comparison">
      <div class="spread">
        <h1>{title}</h1>
        <p class="buttons">
          <button type="button" onClick={() => task.run(() => download(`${path}&format=xlsx`, "comparison.xlsx"))}>
            Workbook
          </button>
          <a href={link("scenario", id)}>Back to the board</a>
        </p>
      </div>
      <Fault>{fault ?? task.fault}</Fault>
      {value?.tables.map(
        listing =>
          listing.rows.length > 0 && (
            <section key={listing.name}>
              <h2>{listing.name}</h2>
              <Table listing={listing} />
            </section>
          ),
      )}
    </main>
  );
}
