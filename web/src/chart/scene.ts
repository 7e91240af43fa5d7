import type { Axis } from "../plan/axis";
import type { Order, Plan, Step } from "../plan/plan";
import type { Colouring, Look } from "./looks";
import type { Bar, Row } from "./rows";

export const HEAD = 40;
export const MARGIN = 12;
export const BAR_TOP = 5;
export const BAR_INSET = 9;

/** Where a planner is about to put a step. */
export interface Draft {
  step: Step;
  start: number;
  machine: string;
  resources?: string[];
  /** The row that the pointer is over. */
  row?: number;
}

export interface Ghost {
  job: string;
  index: number;
  machine: string;
  start: number;
  end: number;
}

/** What changes with the plan or with the choice of rows. */
export interface Layout {
  plan: Plan;
  axis: Axis;
  rows: Row[];
  rowHeight: number;
  /** Each step's own bars, without its setup. By person, it may have none or several. */
  bars: Map<Step, Bar[]>;
}

/** What changes with a click. */
export interface Marking {
  colouring: Colouring;
  lookOf: (step: Step) => Look;
  order?: Order;
  step?: Step;
  matches?: Set<Order>;
  draft?: Draft;
  /** Where the server says that the draft would land, and what it would push. */
  outcome?: { moved: Ghost; pushed: Ghost[] };
}

/** The part that is in view, in pixels. `scale` is those per tick, and `side` the width of the rows' names. */
export interface Viewport {
  scale: number;
  left: number;
  top: number;
  width: number;
  height: number;
  side: number;
}

export function layoutOf(plan: Plan, axis: Axis, rows: Row[]): Layout {
  const bars = new Map<Step, Bar[]>();
  for (const row of rows)
    for (const bar of row.bars) if (bar.work === bar.step) bars.set(bar.step, [...(bars.get(bar.step) ?? []), bar]);
  return { plan, axis, rows, bars, rowHeight: rows.length <= 12 ? 40 : 29 };
}
