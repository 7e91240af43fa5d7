// What stands around the bars: the axis, the rows' names, closed hours, and the rows of loads and stocks.

import type { Mark } from "../plan/axis";
import { countWhile } from "../plan/lists";
import type { Level } from "../plan/view";
import { ACCENT, CLOSED, DOWN_TEXTURE, FAINT, FONT, INK, LATE, pattern, RULE } from "./looks";
import type { Row } from "./rows";
import { HEAD } from "./scene";
import { type Surface, widthOf } from "./surface";

const PANEL = "#f3f5f8";
const QUIET = "#515d6b";

export function paintBackground(surface: Surface, row: Row, top: number) {
  const { rowHeight } = surface.layout;
  const spans = row.hours?.spans ?? [];
  const first = countWhile(spans, span => surface.places(span)[1] < surface.from);
  const last = countWhile(spans, span => surface.places(span)[0] <= surface.to);
  for (const span of spans.slice(first, last)) surface.shade(surface.places(span), CLOSED, top, rowHeight - 1);
  if (row.isHeading) surface.fill(PANEL, 0, top, surface.view.width, rowHeight);
  surface.fill(spans.length > 0 ? "#c9cfd7" : FAINT, 0, top + rowHeight - 1, surface.view.width, 1);
  for (const stop of row.machine?.downtime ?? [])
    surface.shade(surface.places(stop), pattern(surface.pen, DOWN_TEXTURE), top, rowHeight - 1);
}

/** What is held in front of what there is, or a stock. */
export function paintLevels(surface: Surface, { series }: Row, top: number) {
  if (!series?.levels) return;
  const { pen, layout } = surface;
  const y = (value: number) => top + 3 + ((layout.rowHeight - 5) * (series.high - value)) / (series.high - series.low);
  const x = (tick: number) => Math.max(-9, Math.min(surface.view.width + 9, surface.x(layout.axis.place(tick))));
  const inView = (levels: Level[]) =>
    levels.slice(
      Math.max(0, countWhile(levels, ([tick]) => layout.axis.place(tick) <= surface.from) - 1),
      countWhile(levels, ([tick]) => layout.axis.place(tick) <= surface.to),
    );
  const trace = (levels: Level[]) => {
    let value = 0;
    pen.beginPath();
    pen.moveTo(-9, y(0));
    for (const [tick, next] of levels) {
      pen.lineTo(x(tick), y(value));
      pen.lineTo(x(tick), y(next));
      value = next;
    }
    pen.lineTo(surface.view.width + 9, y(value));
    pen.lineTo(surface.view.width + 9, y(0));
  };
  if (series.limits) {
    trace(inView(series.limits));
    pen.fillStyle = "#e6eef8";
    pen.strokeStyle = RULE;
    pen.fill();
    pen.stroke();
  }
  const levels = inView(series.levels);
  trace(levels);
  pen.fillStyle = "#a9c6e6";
  pen.strokeStyle = INK;
  pen.fill();
  pen.stroke();
  for (const [k, [tick, value]] of levels.entries()) {
    const left = Math.max(surface.view.side, x(tick)) + 3;
    const room = x(levels[k + 1]?.[0] ?? Infinity) - left - 2;
    if (room > 8 && (value !== 0 || !series.limits))
      surface.write([String(+value.toFixed(1))], left, top + layout.rowHeight - 10, room, value < 0 ? LATE : INK);
  }
}

export function paintName(surface: Surface, row: Row, top: number, isLit: boolean) {
  const middle = top + surface.layout.rowHeight / 2;
  const { side } = surface.view;
  if (row.isHeading || isLit) surface.fill(isLit ? "#dcebfb" : PANEL, 0, top, side, surface.layout.rowHeight - 1);
  const isLate = row.order?.status === "late";
  surface.writeCut(
    isLate ? `! ${row.name}` : row.name,
    8,
    middle,
    side - 12,
    row.isHeading ? QUIET : isLate ? LATE : INK,
  );
}

function paintMarks(surface: Surface, marks: Mark[], y: number, font: string) {
  const { pen } = surface;
  const { side } = surface.view;
  let free = side - 1;
  for (const [k, [place, text]] of marks.entries()) {
    const x = surface.x(place);
    const end = x + 1.12 * widthOf(pen, text) + 8;
    const next = marks[k + 1];
    const isStub = k === 0 && next && surface.x(next[0]) < end && x <= side + 1;
    if (x < free || isStub) continue;
    pen.font = font;
    surface.fill(INK, Math.round(x), y - 7, 1, 15);
    pen.fillText(text, x + 4, y);
    free = end;
  }
  pen.font = FONT;
}

export function paintHead(surface: Surface, { major, minor }: { major: Mark[]; minor: Mark[] }) {
  const { side, width, height } = surface.view;
  surface.fill(PANEL, 0, 0, width, HEAD);
  surface.fill(RULE, side, 0, 1, height);
  surface.fill(RULE, 0, HEAD - 1, width, 1);
  paintMarks(surface, major, minor.length > 0 ? 11 : 20, `600 ${FONT}`);
  paintMarks(surface, minor, major.length > 0 ? 29 : 20, FONT);
}

export function paintMoment(surface: Surface, tick: number | undefined, name: string, colour = ACCENT) {
  const x = tick === undefined ? 0 : Math.round(surface.x(surface.layout.axis.place(tick)));
  if (x < surface.view.side) return;
  surface.fill(colour, x - 1, HEAD - 17, 2, surface.view.height);
  surface.fill(colour, x, HEAD - 17, widthOf(surface.pen, name) + 8, 16);
  surface.write([name], x + 4, HEAD - 8, Infinity, "#fff");
}
