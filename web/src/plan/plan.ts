import { type Axis, axisOf, wallClock } from "./axis";
import { Hours } from "./hours";
import type { Cell, Listing, OrderView, StepExtras, StepView, View } from "./view";

const IS_MOVED = 1;
const IS_PINNED = 2;

export interface Work {
  start: number;
  end: number;
  hours: Hours;
  resources: string[];
}

export interface Step extends Work {
  order: Order;
  index: number;
  label: string;
  /** Empty for outside work. */
  machine: string;
  /** The machine, or what the plan calls outside work. */
  place: string;
  machines: string[];
  family?: string;
  setup?: Work;
  state?: StepExtras["state"];
  isMoved: boolean;
  isPinned: boolean;
}

export interface Order extends Omit<OrderView, "steps"> {
  number: number;
  /** Without the start that most orders' names share. */
  shortId: string;
  steps: Step[];
  /** Its row of the table of orders, by heading. */
  facts: Record<string, Cell | undefined>;
}

/** An order, and perhaps one of its steps. It names them, so it outlasts a change of the plan. */
export interface Selection {
  order: string;
  index?: number;
}

export const byStart = (a: Work, b: Work) => a.start - b.start || a.end - b.end;

// A number is never cut in two: 2101 and 2102 stay whole.
function sharedStart(ids: string[]): string {
  let shared = ids[Math.floor(ids.length / 2)]?.replace(/\d.*/su, "") ?? "";
  const sharing = (start: string) => ids.filter(id => id.startsWith(start)).length;
  while (shared && sharing(shared) < Math.max(2, ids.length / 2)) shared = shared.slice(0, -1);
  return shared;
}

/** A view, linked up for drawing. */
export class Plan {
  readonly orders: Order[];
  /** In the order of time. */
  readonly steps: Step[];
  readonly families: string[];
  /** For texts. A chart may have its own, with closed hours to another scale. */
  readonly axis: Axis;
  private readonly hours: Hours[];
  private readonly byId: Map<string, Order>;
  private words?: string[];

  constructor(readonly view: View) {
    this.axis = axisOf(view, 0);
    this.hours = view.closed.map(edges => new Hours(edges));
    const { headings = [], rows = [] } = this.table("Orders") ?? {};
    const shared = sharedStart(view.orders.map(order => order.id));
    this.orders = view.orders.map((source, number) => {
      const facts = Object.fromEntries(headings.map((heading, k) => [heading, rows[number]?.[k]]));
      const shortId = (source.id.startsWith(shared) && source.id.slice(shared.length)) || source.id;
      const order: Order = { ...source, number, shortId, facts, steps: [] };
      order.steps = source.steps.map(step => this.readStep(order, step));
      return order;
    });
    this.byId = new Map(this.orders.map(order => [order.id, order]));
    this.steps = this.orders.flatMap(order => order.steps).sort(byStart);
    this.families = [...new Set(this.steps.flatMap(step => step.family ?? []))].sort();
  }

  /** The tick on the wall clock, if the plan reaches over it. */
  get today(): number | undefined {
    if (!this.axis.isDated) return undefined;
    const tick = this.axis.read(wallClock(this.view.timeZone));
    return tick >= this.view.first && tick <= this.view.last ? tick : undefined;
  }

  hoursAt(number: number): Hours {
    return this.hours[number] ?? Hours.always;
  }

  table(name: string): Listing | undefined {
    return this.view.tables.find(table => table.name === name);
  }

  order(id: string | null | undefined): Order | undefined {
    return id == null ? undefined : this.byId.get(id);
  }

  step(selection: Selection | undefined): Step | undefined {
    return this.order(selection?.order)?.steps.find(step => step.index === selection?.index);
  }

  hasStarted(step: Step): boolean {
    const { now = -Infinity, knownUntil = -Infinity } = this.view;
    return step.state === "done" || step.state === "running" || (step.start >= knownUntil && step.start < now);
  }

  /** By name, product, machine, family or resource. */
  search(text: string): Order[] {
    this.words ??= this.orders.map(order =>
      [order.id, order.facts.Product, ...order.steps.flatMap(step => [step.place, step.family, ...step.resources])]
        .join("\n")
        .toLowerCase(),
    );
    const wanted = text.trim().toLowerCase();
    return this.orders.filter(order => this.words?.[order.number]?.includes(wanted));
  }

  spanText({ start, end }: { start: number; end: number }): string {
    const from = this.axis.text(start);
    const to = this.axis.text(end, end > start);
    const day = from.slice(0, from.lastIndexOf(" ") + 1);
    return `${from} to ${to.startsWith(day) ? to.slice(day.length) : to}`;
  }

  latenessText(lateness: number): string {
    return lateness === 0
      ? "on time"
      : `${this.axis.lengthText(Math.abs(lateness))} ${lateness > 0 ? "late" : "early"}`;
  }

  /** In one line, for a tip or a screen reader. */
  describe(step: Step): string {
    return [
      `${step.order.id} step ${step.label} on ${step.place}`,
      this.spanText(step),
      step.resources.length > 0 && `with ${step.resources.join(", ")}`,
      step.state,
      step.isPinned && "pinned",
      step.order.lateness !== undefined && `order ${this.latenessText(step.order.lateness)}`,
    ]
      .filter(Boolean)
      .join(", ");
  }

  private readStep(order: Order, [index, label, machine, start, end, hours, flags, extras]: StepView): Step {
    const { setup } = extras;
    return {
      order,
      index,
      label,
      machine,
      place: machine || this.view.outside,
      machines: extras.machines ?? [machine],
      start,
      end,
      hours: this.hoursAt(hours),
      resources: extras.resources ?? [],
      family: extras.family,
      state: extras.state,
      setup: setup && { ...setup, hours: this.hoursAt(setup.hours), resources: setup.resources ?? [] },
      isMoved: (flags & IS_MOVED) !== 0,
      isPinned: (flags & IS_PINNED) !== 0,
    };
  }
}
