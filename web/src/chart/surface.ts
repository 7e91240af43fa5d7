import type { Span } from "../plan/view";
import { FONT } from "./looks";
import { HEAD, type Layout, MARGIN, type Viewport } from "./scene";

const widths = new Map<string, number>();

/** In the chart's usual font. Measuring is slow, and names recur in every frame. */
export function widthOf(pen: CanvasRenderingContext2D, text: string): number {
  let width = widths.get(text);
  if (width === undefined) {
    pen.font = FONT;
    width = pen.measureText(text).width;
    widths.set(text, width);
  }
  return width;
}

/** A canvas that is drawn on in places and rows. */
export class Surface {
  /** The first and the last place in view. */
  readonly from: number;
  readonly to: number;

  constructor(
    readonly pen: CanvasRenderingContext2D,
    readonly layout: Layout,
    readonly view: Viewport,
  ) {
    this.from = (view.left - MARGIN) / view.scale;
    this.to = (view.left + view.width - view.side) / view.scale;
  }

  x(place: number) {
    return this.view.side + MARGIN + place * this.view.scale - this.view.left;
  }

  y(row: number) {
    return HEAD + row * this.layout.rowHeight - this.view.top;
  }

  places([start, end]: Span): Span {
    return [this.layout.axis.place(start), this.layout.axis.place(end, end > start)];
  }

  shows([from, to]: Span) {
    return to >= this.from && from <= this.to;
  }

  /** The left edge and the width of a stretch, in whole pixels. A canvas draws very long rectangles badly. */
  extent([from, to]: Span): [left: number, width: number] {
    const left = Math.round(Math.max(-9, this.x(from)));
    return [left, Math.max(1, Math.round(Math.min(this.view.width + 9, this.x(to))) - left)];
  }

  fill(style: string | CanvasPattern, x: number, y: number, width: number, height: number) {
    this.pen.fillStyle = style;
    this.pen.fillRect(x, y, width, height);
  }

  shade(stretch: Span, style: string | CanvasPattern, top: number, height: number) {
    if (!this.shows(stretch) || (stretch[1] - stretch[0]) * this.view.scale <= 0.7) return;
    const [left, width] = this.extent(stretch);
    this.fill(style, left, top, width, height);
  }

  /** Writes the first of some texts that fits, and says whether one did. */
  write(texts: string[], x: number, y: number, room: number, colour: string): boolean {
    const text = texts.find(one => widthOf(this.pen, one) <= room);
    if (text === undefined) return false;
    this.pen.fillStyle = colour;
    this.pen.fillText(text, x, y);
    return true;
  }

  /** Cuts a text to fit, at its end or at its start. */
  writeCut(text: string, x: number, y: number, room: number, colour: string, keepsEnd = false) {
    const count = Math.floor((text.length * room) / widthOf(this.pen, text)) - 2;
    const cut = keepsEnd ? `…${text.slice(-count)}` : `${text.slice(0, count)}…`;
    this.write(count > 1 ? [text, cut] : [text], x, y, room + 2, colour);
  }
}
