import { minBy } from "../plan/lists";
import type { Selection, Step } from "../plan/plan";
import type { Gantt } from "./gantt";
import { type Bar, isSetup } from "./rows";
import type { Draft } from "./scene";

const DRAG_PIXELS = 4;
const SNAP_PIXELS = 7;
const EDGE_PIXELS = 30;

/** What a chart that can be edited tells its owner. */
export interface Editor {
  canMove(step: Step): boolean;
  propose(draft: Draft | undefined): void;
  commit(draft: Draft): void;
  togglePin(step: Step): void;
}

export interface Controls {
  select(selection: Selection | undefined): void;
  editor?: Editor;
}

interface Press {
  x: number;
  y: number;
  left: number;
  top: number;
  bar?: Bar;
  /** How far into the bar it was taken. */
  grip: number;
  isDrag: boolean;
  draft?: Draft;
}

export const selectionOf = (step: Step): Selection => ({ order: step.order.id, index: step.index });

// To the end of other work, to the start of a batch, or else to a round time.
function snap(gantt: Gantt, step: Step, place: number, row: number): number {
  const { axis, rows } = gantt.layout;
  const { scale } = gantt.view;
  const others = rows[row]?.bars.filter(bar => !isSetup(bar) && bar.step !== step) ?? [];
  const isBatch = rows[row]?.machine?.batchCapacity !== undefined;
  const before = step.order.steps.find(other => other.index === step.index - 1);
  const ticks = [
    step.start,
    ...(before ? [before.end] : []),
    ...others.flatMap(({ work }) => (isBatch ? [work.start, work.end] : work.end)),
  ];
  const distance = (tick: number) => scale * Math.abs(axis.place(tick) - place);
  const near = minBy(ticks, distance) ?? step.start;
  return distance(near) <= SNAP_PIXELS ? near : axis.snap(axis.tickAt(place), axis.roundLength(DRAG_PIXELS / scale));
}

function draftAt(gantt: Gantt, bar: Bar, place: number, y: number): Draft {
  const { step } = bar;
  const { rows } = gantt.layout;
  const over = rows[gantt.rowAt(y)];
  const own = rows[bar.row]?.resource;
  const isOtherMachine = !!over?.machine && !over.machine.place && step.machines.includes(over.machine.id);
  const isOtherPerson = !!own && !!over?.resource && over.resource !== own;
  const row = isOtherMachine || isOtherPerson ? gantt.rowAt(y) : bar.row;
  return {
    step,
    row,
    start: snap(gantt, step, place, row),
    machine: (isOtherMachine && over.machine?.id) || step.machine,
    resources: isOtherPerson ? step.resources.map(id => (id === own ? (over.resource ?? id) : id)) : undefined,
  };
}

/** A click selects. A drag moves a bar, or else scrolls. A finger scrolls and selects, but moves nothing. */
export function wirePointer(gantt: Gantt, controls: () => Controls) {
  const { canvas, box } = gantt;
  let press: Press | undefined;

  const hover = (event: PointerEvent) => {
    const { bar, row } = gantt.hit(event.offsetX, event.offsetY);
    const isMovable = bar && !isSetup(bar) && controls().editor?.canMove(bar.step);
    canvas.style.cursor = isMovable ? "grab" : bar || row?.order ? "pointer" : "";
    canvas.title = bar ? gantt.layout.plan.describe(bar.step) : (row?.name ?? "");
  };

  const drag = (from: Press, bar: Bar, event: PointerEvent) => {
    const { side, width } = gantt.view;
    if (event.offsetX > width - EDGE_PIXELS) box.scrollLeft += EDGE_PIXELS / 2;
    if (event.offsetX < side + EDGE_PIXELS) box.scrollLeft -= EDGE_PIXELS / 2;
    if (!from.draft) controls().select(selectionOf(bar.step));
    from.draft = draftAt(gantt, bar, gantt.placeAt(event.offsetX) - from.grip, event.offsetY);
    canvas.style.cursor = "grabbing";
    controls().editor?.propose(from.draft);
  };

  const cancel = () => {
    if (press?.draft) controls().editor?.propose(undefined);
    press = undefined;
  };

  canvas.onpointerdown = event => {
    if (event.button !== 0) return;
    const { bar } = gantt.hit(event.offsetX, event.offsetY);
    const isMovable = bar && !isSetup(bar) && event.pointerType !== "touch" && controls().editor?.canMove(bar.step);
    press = {
      x: event.clientX,
      y: event.clientY,
      left: box.scrollLeft,
      top: box.scrollTop,
      bar: isMovable ? bar : undefined,
      grip: gantt.placeAt(event.offsetX) - (bar?.from ?? 0),
      isDrag: false,
    };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = event => {
    if (!press) return hover(event);
    press.isDrag ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > DRAG_PIXELS;
    if (!press.isDrag || event.pointerType === "touch") return;
    if (press.bar) drag(press, press.bar, event);
    else box.scrollTo(press.left + press.x - event.clientX, press.top + press.y - event.clientY);
  };
  canvas.onpointerup = event => {
    const ended = press;
    press = undefined;
    if (ended?.draft) return controls().editor?.commit(ended.draft);
    if (!ended || ended.isDrag) return;
    const { bar, row } = gantt.hit(event.offsetX, event.offsetY);
    controls().select(bar ? selectionOf(bar.step) : row?.order && { order: row.order.id });
  };
  canvas.onpointercancel = cancel;
  box.addEventListener("keydown", event => event.key === "Escape" && cancel());
  canvas.addEventListener(
    "wheel",
    event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      gantt.zoomBy(1.25 ** -Math.sign(event.deltaY), event.offsetX);
    },
    { passive: false },
  );
}
