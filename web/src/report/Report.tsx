import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Chart } from "../chart/Chart";
import type { Gantt } from "../chart/gantt";
import { selectionOf } from "../chart/pointer";
import type { Order, Plan, Selection } from "../plan/plan";
import type { Cell, Listing } from "../plan/view";
import { Attention } from "../ui/Attention";
import { Details } from "../ui/Details";
import { RunPlot } from "../ui/RunPlot";
import { Table } from "../ui/Table";
import { Totals } from "../ui/Totals";
import { counted } from "../ui/words";

const MOST_ROWS_PRINTED = 500;

const TITLES: Record<string, string | undefined> = {
  Changes: "Changes from the earlier plan",
  Resources: "People and tools",
  Batches: "Loads of batch machines",
  Stock: "Each change of stock",
};

export function Report({ plan, isPrinting }: { plan: Plan; isPrinting: boolean }) {
  const { view } = plan;
  const [selection, select] = useState<Selection>();
  const [matches, setMatches] = useState<Set<Order>>();
  const gantt = useRef<Gantt>(null);
  const printed = useRef<HTMLDivElement>(null);
  const order = plan.order(selection?.order);

  useLayoutEffect(() => {
    if (!isPrinting || !gantt.current) return;
    const rows = gantt.current.layout.rows.length;
    const note = `The chart shows the first ${MOST_ROWS_PRINTED} of ${rows} rows; a search narrows them.`;
    printed.current?.replaceChildren(...gantt.current.pages(MOST_ROWS_PRINTED), rows > MOST_ROWS_PRINTED ? note : "");
  }, [isPrinting]);

  const pick = (picked: Order | undefined) => {
    if (!picked) return;
    select({ order: picked.id });
    gantt.current?.revealOrder(picked);
    gantt.current?.box.scrollIntoView({ block: "nearest" });
  };
  const isMatch = ([id]: Cell[]) => matches?.has(plan.order(String(id)) as Order) ?? true;
  const table = (listing: Listing) => (
    <Table
      listing={listing}
      onPick={id => pick(plan.order(id))}
      isWhole={isPrinting}
      {...(listing === plan.table("Orders") && { sortBy: "Cost", filter: isMatch })}
    />
  );

  return (
    <>
      <h1>{view.title}</h1>
      <Totals totals={view.totals} />
      <div ref={printed} id="printed" />
      <div class="workspace">
        <Chart plan={plan} selection={selection} select={select} handle={gantt} onSearch={setMatches} />
        <aside class="side" aria-label="Orders">
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
          <div class="pane" tabIndex={0}>
            {order ? (
              <Details
                plan={plan}
                order={order}
                step={plan.step(selection)}
                onClose={() => select(undefined)}
                onPick={step => {
                  select(selectionOf(step));
                  gantt.current?.revealStep(step);
                }}
              />
            ) : (
              <Attention plan={plan} onPick={pick} />
            )}
          </div>
        </aside>
      </div>
      {view.tables
        .filter(listing => listing.rows.length > 0)
        .map(listing => (
          <section key={listing.name} id={listing.name}>
            {listing.name === "Stock" ? (
              <details>
                <summary>{TITLES.Stock}</summary>
                {table(listing)}
              </details>
            ) : (
              <>
                <h2>{TITLES[listing.name] ?? listing.name}</h2>
                {table(listing)}
              </>
            )}
          </section>
        ))}
      {view.people && view.people.length > 0 && (
        <section id="people">
          <h2>Work lists</h2>
          {view.people.map(person => (
            <details key={person.name}>
              <summary>
                {person.name}: {counted(person.rows.length, "task")}
              </summary>
              {table(person)}
            </details>
          ))}
        </section>
      )}
      {view.history.filter(([, cost]) => cost !== null).length > 1 && (
        <section id="run">
          <h2>Cost and bound over the run</h2>
          <RunPlot history={view.history} />
        </section>
      )}
      {(view.notes || view.broken > 0) && (
        <section id="notes">
          <h2>Notes</h2>
          <ul>
            {[...view.violations.map(([, message]) => message), ...(view.notes ?? [])].map(note => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}
