import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Plan } from "../plan/plan";
import * as looks from "./looks";

const FAMILIES_NAMED = 16;

type Draw = (pen: CanvasRenderingContext2D) => void;
type Entry = [name: string, draw: Draw];

const block =
  (fill: string, texture?: string, strip = 12): Draw =>
  pen => {
    pen.fillStyle = fill;
    pen.fillRect(1, 1, 22, 12);
    if (texture) {
      pen.fillStyle = looks.pattern(pen, texture);
      pen.fillRect(1, 13 - strip, 22, strip);
    }
    pen.strokeRect(1, 1, 22, 12);
  };

const line =
  (fill: string, top: number, height: number): Draw =>
  pen => {
    pen.fillStyle = fill;
    pen.fillRect(1, top, 22, height);
  };

const paused: Draw = pen => {
  pen.fillRect(1, 6, 22, 2);
  pen.fillStyle = looks.STATUS_LOOKS["on time"].fill;
  for (const left of [1, 18]) {
    pen.fillRect(left, 1, 5, 12);
    pen.strokeRect(left, 1, 5, 12);
  }
};

function colours(plan: Plan, colouring: looks.Colouring): Entry[] {
  if (colouring === "lateness") {
    return Object.entries(looks.STATUS_LOOKS)
      .filter(([status]) => plan.orders.some(order => order.status === status))
      .map(([status, look]) => [`Order ${status}${status === "late" ? " (!)" : ""}`, block(look.fill)]);
  }
  const families = colouring === "family" ? plan.families.slice(0, FAMILIES_NAMED) : [];
  return [
    ...families.map((name, k): Entry => [name, block(looks.numberedLook(k).fill, looks.numberedLook(k).texture, 5)]),
    ["Order late (!)", line(looks.LATE, 2, 3)],
  ];
}

function entriesOf(plan: Plan, colouring: looks.Colouring): Entry[] {
  const { steps, view } = plan;
  const marks: [boolean, ...Entry][] = [
    [plan.orders.some(order => order.due !== undefined), "Due", pen => looks.diamond(pen, 12, 7, 6)],
    [colouring === "lateness" && steps.some(step => step.state === "done"), "Done", block(looks.DONE.fill)],
    [steps.some(step => step.setup), "Setup", block("#fff", looks.SETUP_TEXTURE)],
    [view.machines.some(machine => machine.downtime.length > 0), "Downtime", block("#fff", looks.DOWN_TEXTURE)],
    [view.countsClock === false || view.closed.some(edges => edges.length > 0), "Closed", line(looks.CLOSED, 0, 14)],
    [steps.some(step => step.hours.closedWithin(step.start, step.end).length > 0), "Paused", paused],
    [steps.some(step => step.isPinned), "Pinned", pen => looks.pin(pen, 12, 7)],
    [steps.some(step => step.isMoved), "Moved or new", line(looks.INK, 11, 2)],
  ];
  return [...colours(plan, colouring), ...marks.filter(([isUsed]) => isUsed).map(([, ...entry]) => entry)];
}

function Swatch({ draw }: { draw: Draw }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const pen = canvas.current?.getContext("2d");
    if (!pen) return;
    pen.reset();
    pen.scale(2, 2);
    draw(pen);
  }, [draw]);
  return <canvas ref={canvas} width={48} height={28} />;
}

export function Legend({ plan, colouring }: { plan: Plan; colouring: looks.Colouring }) {
  const entries = useMemo(() => entriesOf(plan, colouring), [plan, colouring]);
  return (
    <p id="legend">
      {entries.map(([name, draw]) => (
        <span key={name}>
          <Swatch draw={draw} />
          {name}
        </span>
      ))}
      {plan.view.hidesHours && <span>Some closed hours and pauses are too many to draw.</span>}
    </p>
  );
}
