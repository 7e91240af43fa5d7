// What PlanView.cs and ChartJson.cs write. Times are ticks, and `hours` is a place in the list `closed`.

export type Cell = string | number | null;
export type Span = [start: number, end: number];
export type Level = [tick: number, value: number];

export interface Listing {
  name: string;
  caption?: string;
  headings: string[];
  rows: Cell[][];
}

export interface StepExtras {
  family?: string;
  state?: "running" | "paused" | "done";
  resources?: string[];
  /** All that can run it, if there is a choice. */
  machines?: string[];
  setup?: { start: number; end: number; hours: number; resources?: string[] };
}

export type StepView = [
  index: number,
  label: string,
  machine: string,
  start: number,
  end: number,
  hours: number,
  flags: number,
  extras: StepExtras,
];

export interface OrderView {
  id: string;
  status?: string;
  due?: number;
  lateness?: number;
  steps: StepView[];
  /** A machine, and then the orders that hold this one up there. */
  holds: string[][];
}

export interface MachineView {
  id: string;
  /** The unlimited place that it stands for. */
  place?: string;
  hours: number;
  batchCapacity?: number;
  downtime: Span[];
}

export interface Series {
  id: string;
  levels?: Level[];
  limits?: Level[];
}

export interface View {
  title: string;
  totals: [name: string, value: string, remark: string][];
  notes?: string[];
  broken: number;
  violations: [order: string | null, message: string][];
  history: [seconds: number, cost: number | null, bound: number | null][];
  now?: number;
  /** Up to this time, only steps with a state have started. From it until now, the plan stands for what happened. */
  knownUntil?: number;
  outside: string;
  first: number;
  last: number;
  ticksPerUnit: number;
  tickSeconds?: number;
  timeZone?: string;
  countsClock?: boolean;
  /** Seconds on the plant's clocks, and the tick at which each span opens. */
  open?: [open: number, close: number, tick: number][];
  machines: MachineView[];
  resources: { id: string; hours: number }[];
  orders: OrderView[];
  hidesHours: boolean;
  closed: number[][];
  loads: Series[];
  stocks: Series[];
  tables: Listing[];
  people?: Listing[];
}
