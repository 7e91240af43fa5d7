import { useMemo, useState } from "preact/hooks";
import type { Cell, Listing } from "../plan/view";
import { count, money } from "./words";

const ROWS_AT_FIRST = 100;
const PROSE = ["Reason", "Orders"];

interface Props {
  listing: Listing;
  /** The heading of the column to sort by at first. */
  sortBy?: string;
  filter?: (row: Cell[]) => boolean;
  /** With it, the cells under Order are buttons. */
  onPick?: (order: string) => void;
  isWhole?: boolean;
}

// The decimal places of each column, or -1 if it holds no numbers.
function placesOf({ headings, rows }: Listing): number[] {
  const places = (cell: Cell | undefined) =>
    typeof cell === "number" ? (String(cell).split(".")[1]?.length ?? 0) : -1;
  return headings.map((_, k) => rows.reduce((most, row) => Math.max(most, places(row[k])), -1));
}

// Empty cells come last either way.
function sorted(rows: Cell[][], column: number, isFalling: boolean): Cell[][] {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const order = (a: Cell, b: Cell) =>
    typeof a === "number" && typeof b === "number" ? a - b : compare(`${a}`, `${b}`);
  return rows.toSorted((first, second) => {
    const [a = null, b = null] = [first[column], second[column]];
    return +(a === null) - +(b === null) || (isFalling ? -1 : 1) * order(a, b);
  });
}

/** A sortable table. A long one shows its first rows until more are asked for. */
export function Table({ listing, sortBy, filter, onPick, isWhole }: Props) {
  const { name, caption, headings } = listing;
  const [limit, setLimit] = useState(ROWS_AT_FIRST);
  const [sort, setSort] = useState({ column: sortBy ? headings.indexOf(sortBy) : -1, isFalling: true });
  const places = useMemo(() => placesOf(listing), [listing]);
  const all = useMemo(
    () => (sort.column < 0 ? listing.rows : sorted(listing.rows, sort.column, sort.isFalling)),
    [listing, sort],
  );
  const rows = filter ? all.filter(filter) : all;
  const isNumbers = (column: number) => (places[column] ?? -1) >= 0;

  const cell = (value: Cell, column: number) => {
    const heading = headings[column] ?? "";
    if (typeof value === "number") {
      return (
        <td class="number">
          {headings[0] === "" ? money(value) : value.toFixed(places[column])}
          {heading.startsWith("Load") && <meter min={0} max={100} value={value} aria-label={heading} />}
        </td>
      );
    }
    if (heading === "Order" && onPick && value !== null) {
      return (
        <td>
          <button type="button" class="link" onClick={() => onPick(value)}>
            {value}
          </button>
        </td>
      );
    }
    return (
      <td
        class={PROSE.includes(heading) ? "prose" : value === "late" ? "late" : isNumbers(column) ? "number" : undefined}
      >
        {value}
      </td>
    );
  };

  return (
    <>
      {caption && <p class="quiet">{caption}</p>}
      <div class="scroll">
        <table aria-label={name}>
          <thead>
            <tr>
              {headings.map((heading, column) =>
                heading === "" ? (
                  <td key={column} />
                ) : (
                  <th
                    key={column}
                    scope="col"
                    class={isNumbers(column) ? "number" : undefined}
                    aria-sort={sort.column !== column ? undefined : sort.isFalling ? "descending" : "ascending"}
                  >
                    <button
                      type="button"
                      onClick={() =>
                        setSort({ column, isFalling: sort.column === column ? !sort.isFalling : isNumbers(column) })
                      }
                    >
                      {heading}
                    </button>
                  </th>
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, isWhole ? undefined : limit).map((row, k) => (
              <tr key={k}>{row.map(cell)}</tr>
            ))}
          </tbody>
        </table>
      </div>
      {!isWhole && rows.length > limit && (
        <button type="button" class="more" onClick={() => setLimit(10 * limit)}>
          Show more of the {count(rows.length)} rows
        </button>
      )}
    </>
  );
}
