import { FAINT, INK } from "../chart/looks";
import { roundStep } from "../plan/lists";
import type { View } from "../plan/view";

const WIDTH = 760;
const HEIGHT = 220;
const LEFT = 84;
const RIGHT = WIDTH - 60;
const BOTTOM = HEIGHT - 24;

type Point = [seconds: number, value: number];

const steps = (from: number, to: number, step: number) =>
  Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, k) => +(from + k * step).toPrecision(12));

/** Cost and bound over time. The first schedules may cost many times the last, and leave the top of the plot. */
export function RunPlot({ history }: Pick<View, "history">) {
  const costs = history.flatMap(([time, cost]): Point[] => (cost === null ? [] : [[time, cost]]));
  const bounds = history.flatMap(([time, , bound]): Point[] => (bound === null ? [] : [[time, bound]]));
  const seconds = Math.max(0.001, history.at(-1)?.[0] ?? 0);
  const best = costs.at(-1)?.[1] ?? 0;
  const low = Math.min(best, bounds[0]?.[1] ?? best);
  const high = Math.max(low + 0.01, Math.min(costs[0]?.[1] ?? 0, best + 2 * Math.max(best - low, Math.abs(best) / 2)));
  const step = roundStep((high - low) / 4);
  const floor = step * Math.floor(low / step);
  const ceiling = step * Math.ceil(high / step);
  const x = (time: number) => LEFT + ((RIGHT - LEFT) * time) / seconds;
  const y = (value: number) => Math.max(-5, BOTTOM - ((BOTTOM - 12) * (value - floor)) / (ceiling - floor));

  const stairs = (points: Point[], name: string, dashes: string, offset: number) => {
    const [first, last] = [points[0], points.at(-1)];
    if (!first || !last) return null;
    const path = `M${x(first[0])} ${y(first[1])}${points.map(([time, value]) => `H${x(time)}V${y(value)}`).join("")}`;
    return (
      <g>
        <path d={`${path}H${RIGHT}`} fill="none" stroke={INK} stroke-width={2} stroke-dasharray={dashes} />
        <text x={RIGHT + 6} y={Math.max(12, y(last[1])) + offset}>
          {name}
        </text>
      </g>
    );
  };

  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} width={WIDTH} role="img" aria-label="Cost and bound over the run">
      {steps(floor, ceiling, step).map(value => (
        <g key={value}>
          <path d={`M${LEFT} ${y(value)}H${RIGHT}`} stroke={FAINT} />
          <text x={LEFT - 6} y={y(value) + 4} text-anchor="end">
            {value.toLocaleString("en", { maximumFractionDigits: 6 })}
          </text>
        </g>
      ))}
      {steps(0, seconds, roundStep(seconds / 8)).map(time => (
        <text key={time} x={x(time)} y={HEIGHT - 4} text-anchor="middle">
          {time} s
        </text>
      ))}
      {stairs(costs, "cost", "", -2)}
      {stairs(bounds, "bound", "6 4", 11)}
    </svg>
  );
}
