import { minBy } from "../plan/lists";
import type { Step } from "../plan/plan";
import type { Gantt } from "./gantt";
import { type Controls, type Editor, selectionOf } from "./pointer";
import { type Bar, isSetup } from "./rows";
import type { Draft } from "./scene";

const STEP_PIXELS = 10;
const LONG_STEP = 8;

const ACROSS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };
const DOWN: Record<string, number | undefined> = { ArrowUp: -1, ArrowDown: 1 };
const ALONG_ROUTE: Record<string, number | undefined> = { ",": -1, ".": 1 };

export const READING_KEYS = "Arrows: choose a bar. Comma, full stop: along its order. + −: zoom. T: today.";
export const EDITING_KEYS = "M: move it with the arrows, then Enter. P: pin. Ctrl+Z, Ctrl+Y: undo, redo.";

const workOf = (gantt: Gantt, row: number) => gantt.layout.rows[row]?.bars.filter(bar => !isSetup(bar)) ?? [];

// In the next row that has any, the bar nearest to a place.
function nearest(gantt: Gantt, row: number, direction: number, place: number): Bar | undefined {
  for (let next = row + direction; gantt.layout.rows[next]; next += direction) {
    const found = minBy(workOf(gantt, next), bar => Math.max(0, bar.from - place, place - bar.to));
    if (found) return found;
  }
  return undefined;
}

/** Handles the keys of a chart. Returns whether the key meant anything. */
export function keysOf(gantt: Gantt, controls: () => Controls): (event: KeyboardEvent) => boolean {
  // By person, a step may have several bars, so the selection alone does not say where the keys are.
  let current: Bar | undefined;

  const go = (bar: Bar | undefined) => {
    if (!bar) return;
    current = bar;
    controls().select(selectionOf(bar.step));
    gantt.reveal(bar.from, bar.to, bar.row);
  };

  const navigate = (key: string, step: Step | undefined) => {
    const own = (step && gantt.layout.bars.get(step)) ?? [];
    const bar = own.find(one => one === current) ?? own[0];
    const first = gantt.marking.order?.steps[0];
    if (!bar && first && gantt.layout.bars.has(first)) return go(gantt.layout.bars.get(first)?.[0]);
    if (!bar) return go(nearest(gantt, gantt.rowAt(0) - 1, 1, gantt.placeAt(gantt.view.side)));
    const line = workOf(gantt, bar.row);
    const route = bar.step.order.steps.flatMap(one => gantt.layout.bars.get(one)?.[0] ?? []);
    if (ACROSS[key]) go(line[line.indexOf(bar) + ACROSS[key]]);
    else if (DOWN[key]) go(nearest(gantt, bar.row, DOWN[key], (bar.from + bar.to) / 2));
    else go(route[route.findIndex(one => one.step === step) + (ALONG_ROUTE[key] ?? 0)]);
  };

  const steer = (event: KeyboardEvent, draft: Draft, editor: Editor) => {
    const { axis, rows } = gantt.layout;
    const across = ACROSS[event.key] ?? 0;
    const down = DOWN[event.key] ?? 0;
    if (event.key === "Enter") editor.commit(draft);
    else if (event.key === "Escape") editor.propose(undefined);
    else if (across === 0 && down === 0) return false;
    else {
      const length = axis.roundLength(STEP_PIXELS / gantt.view.scale);
      const stride = across * length * (event.shiftKey ? LONG_STEP : 1);
      const start = across === 0 ? draft.start : Math.max(0, axis.snap(draft.start + stride, length));
      const { machines } = draft.step;
      const machine = machines[machines.indexOf(draft.machine) + down] ?? draft.machine;
      const row = rows.findIndex(one => one.machine?.id === machine);
      editor.propose({ step: draft.step, start, machine });
      gantt.reveal(axis.place(start), axis.place(start + length), row < 0 ? undefined : row);
    }
    return true;
  };

  return event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return false;
    const { editor, select } = controls();
    const { step, draft } = gantt.marking;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (key === "+" || key === "=") gantt.zoomBy(2);
    else if (key === "-") gantt.zoomBy(0.5);
    else if (draft && editor) return steer(event, draft, editor);
    else if (ACROSS[key] || DOWN[key] || ALONG_ROUTE[key]) navigate(key, step);
    else if (key === "t") gantt.goToToday();
    else if (key === "Escape") select(undefined);
    else if (!step || !editor?.canMove(step)) return false;
    else if (key === "p") editor.togglePin(step);
    else if (key === "m" || key === "Enter") editor.propose({ step, start: step.start, machine: step.machine });
    else return false;
    return true;
  };
}
