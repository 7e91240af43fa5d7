import type { Axis } from "../plan/axis";
import type { Hours } from "../plan/hours";
import { groupBy } from "../plan/lists";
import { byStart, type Order, type Plan, type Step, type Work } from "../plan/plan";
import type { MachineView, Series, Span } from "../plan/view";

export type RowKind = "machine" | "person" | "order";

/** A step or its setup, in one row. `from` and `to` are places on the axis. */
export interface Bar {
  step: Step;
  work: Work;
  row: number;
  from: number;
  to: number;
  /** How far right the bars up to this one reach. They may overlap. */
  reach: number;
  /** The members of a batch share the height of their row. */
  lane: number;
  lanes: number;
  /** The places in which it works, once it has been drawn. */
  pieces?: Span[];
}

export interface Row {
  name: string;
  /** By their starts. */
  bars: Bar[];
  isHeading?: boolean;
  hours?: Hours;
  machine?: MachineView;
  resource?: string;
  order?: Order;
  series?: Series & { high: number; low: number };
}

export const isSetup = (bar: Bar) => bar.work !== bar.step;

function barOf(step: Step, work: Work): Bar {
  return { step, work, row: 0, from: 0, to: 0, reach: 0, lane: 0, lanes: 1 };
}

const barsOf = (steps: Step[]) =>
  steps.flatMap(step => (step.setup ? [barOf(step, step.setup), barOf(step, step)] : barOf(step, step)));

/** Work that may run at once gets as many rows as it needs not to overlap. */
function packed(blank: Omit<Row, "bars">, bars: Bar[]): Row[] {
  const rows: Row[] = [];
  for (const bar of bars.sort((a, b) => byStart(a.work, b.work))) {
    const free = rows.find(row => (row.bars.at(-1)?.work.end ?? 0) <= bar.work.start);
    if (free) free.bars.push(bar);
    else rows.push({ ...blank, bars: [bar] });
  }
  return rows;
}

function machineRows(plan: Plan): Row[] {
  const lines = groupBy(plan.steps, step => step.machine);
  const blank = (machine: MachineView) => ({
    name: machine.place ?? machine.id,
    hours: plan.hoursAt(machine.hours),
    machine,
  });
  const own = plan.view.machines
    .filter(machine => !machine.place)
    .map(machine => {
      const bars = barsOf(lines.get(machine.id) ?? []);
      const work = bars.filter(bar => !isSetup(bar) && bar.work.end > bar.work.start);
      for (const batch of groupBy(work, bar => bar.work.start).values())
        for (const [lane, bar] of batch.entries()) Object.assign(bar, { lane, lanes: batch.length });
      return { ...blank(machine), bars };
    });

  // An unlimited place with closed hours has a machine for each order, and all of them have its hours.
  const places = groupBy(
    plan.view.machines.filter(machine => machine.place),
    ({ place, hours, downtime }) => JSON.stringify([place, hours, downtime]),
  );
  const unlimited = [...places.values()].flatMap(machines =>
    packed(blank(machines[0] as MachineView), barsOf(machines.flatMap(machine => lines.get(machine.id) ?? []))),
  );
  return [...own, ...unlimited, ...packed({ name: plan.view.outside }, barsOf(lines.get("") ?? []))];
}

function personRows(plan: Plan): Row[] {
  const tasks = groupBy(
    barsOf(plan.steps).flatMap(bar => [...new Set(bar.work.resources)].map(id => ({ id, bar: { ...bar } }))),
    task => task.id,
  );
  return plan.view.resources.flatMap(({ id, hours }) => {
    const blank = { name: id, resource: id, hours: plan.hoursAt(hours) };
    const rows = packed(blank, tasks.get(id)?.map(task => task.bar) ?? []);
    return rows.length > 0 ? rows : [{ ...blank, bars: [] }];
  });
}

function orderRows(orders: Order[]): Row[] {
  return orders
    .filter(order => order.steps.length > 0)
    .sort((a, b) => byStart(a.steps[0] as Step, b.steps[0] as Step))
    .map(order => ({ name: order.id, order, bars: barsOf(order.steps) }));
}

function levelRows(heading: string, all: Series[]): Row[] {
  const rows = all.flatMap(series => {
    const values = [...(series.levels ?? []), ...(series.limits ?? [])].map(([, value]) => value);
    const high = values.reduce((a, b) => Math.max(a, b), 0) || 1;
    const low = values.reduce((a, b) => Math.min(a, b), 0);
    return series.levels ? { name: series.id, bars: [], series: { ...series, high, low } } : [];
  });
  return rows.length === 0 ? [] : [{ name: heading, isHeading: true, bars: [] }, ...rows];
}

export function rowsOf(plan: Plan, axis: Axis, kind: RowKind, orders: Order[], hasLevels: boolean): Row[] {
  const rows = [
    ...(kind === "machine" ? machineRows(plan) : kind === "person" ? personRows(plan) : orderRows(orders)),
    ...(hasLevels ? [...levelRows("Loads", plan.view.loads), ...levelRows("Stocks", plan.view.stocks)] : []),
  ];
  for (const [number, row] of rows.entries()) {
    let reach = -Infinity;
    for (const bar of row.bars.sort((a, b) => byStart(a.work, b.work))) {
      bar.row = number;
      bar.from = axis.place(bar.work.start);
      bar.to = axis.place(bar.work.end, bar.work.end > bar.work.start);
      reach = Math.max(reach, bar.to);
      bar.reach = reach;
    }
  }
  return rows;
}
