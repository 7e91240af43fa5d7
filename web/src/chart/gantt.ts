import { clamp, minBy } from "../plan/lists";
import type { Order, Step } from "../plan/plan";
import { Painter } from "./painter";
import { type Bar, isSetup, type Row } from "./rows";
import { BAR_INSET, BAR_TOP, HEAD, type Layout, MARGIN, type Marking, type Viewport } from "./scene";
import { widthOf } from "./surface";

const MOST_PIXELS_PER_TICK = 60;
// Browsers cannot scroll much further.
const MOST_PIXELS = 8e6;
const PAGE = { width: 1300, height: 620 };

const nowOf = ({ plan }: Layout) => plan.view.now && plan.axis.written(plan.view.now);

/** A canvas that stays put while its box scrolls, and shows the rows and the times in view. */
export class Gantt {
  layout!: Layout;
  marking!: Marking;
  private readonly pen: CanvasRenderingContext2D;
  private readonly observer = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
  private scale = 0;
  private names = 0;
  // A box that is hidden for printing forgets its size and its scrolling.
  private last?: Viewport;

  constructor(
    readonly box: HTMLElement,
    readonly canvas: HTMLCanvasElement,
  ) {
    this.pen = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
    box.addEventListener("scroll", () => this.draw());
    this.observer.observe(box);
  }

  get view(): Viewport {
    const { scrollLeft: left, scrollTop: top, clientWidth: width, clientHeight: height } = this.box;
    return { scale: this.scale, left, top, width, height, side: this.side };
  }

  private get side() {
    return Math.round(Math.min(this.names + 20, 220, this.box.clientWidth / 4));
  }

  private get room() {
    return Math.max(50, this.box.clientWidth - this.side - 2 * MARGIN);
  }

  dispose() {
    this.observer.disconnect();
  }

  /** The first layout opens on today, as does one with a new time now. Others keep the time at the left edge. */
  show(layout: Layout, marking: Marking) {
    const before: Layout | undefined = this.layout;
    const edge = before?.axis.tickAt(this.box.scrollLeft / this.scale);
    this.layout = layout;
    this.marking = marking;
    if (layout === before) return this.draw();
    this.names = layout.rows.reduce((widest, row) => Math.max(widest, widthOf(this.pen, `! ${row.name}`)), 40);
    if (edge === undefined || (before && nowOf(before) !== nowOf(layout))) return this.goToToday();
    this.fit();
    this.box.scrollLeft = layout.axis.place(edge) * this.scale;
    this.draw();
  }

  /** At a scale at which a usual bar has room for its name. */
  goToToday() {
    const { plan, axis } = this.layout;
    const works = plan.steps.map(({ start, end }) => end - start).filter(ticks => ticks > 0);
    const median = works.sort((a, b) => a - b)[works.length >> 1] ?? axis.length;
    const label = widthOf(this.pen, plan.orders.at(-1)?.shortId ?? "");
    this.scale = (clamp(label, 16, 60) + 6) / median;
    this.fit();
    const tick = plan.today ?? plan.view.now ?? plan.steps[0]?.start ?? 0;
    this.box.scrollLeft = axis.place(tick) * this.scale - this.room / 20;
    this.draw();
  }

  /** The time under this many pixels from the box's left edge stays there. */
  zoomBy(factor: number, x = this.side + MARGIN + this.room / 2) {
    const place = this.placeAt(x);
    this.scale *= factor;
    this.fit();
    this.box.scrollLeft = place * this.scale - (x - this.side - MARGIN);
    this.draw();
  }

  placeAt(x: number) {
    return (x - this.side - MARGIN + this.box.scrollLeft) / this.scale;
  }

  rowAt(y: number) {
    return Math.floor((Math.max(y, HEAD) - HEAD + this.box.scrollTop) / this.layout.rowHeight);
  }

  /** The middle of a bar's first stretch of work, in pixels from the box's corner. */
  spotOf(bar: Bar): [x: number, y: number] {
    const { axis, rowHeight } = this.layout;
    const [start, end] = bar.work.hours.working(bar.work.start, bar.work.end)[0] ?? [0, 0];
    const place = (axis.place(start) + axis.place(end, end > start)) / 2;
    const depth = BAR_TOP + ((bar.lane + 0.5) * (rowHeight - BAR_INSET)) / bar.lanes;
    return [
      this.side + MARGIN + place * this.scale - this.box.scrollLeft,
      HEAD + bar.row * rowHeight + depth - this.box.scrollTop,
    ];
  }

  hit(x: number, y: number): { row?: Row; bar?: Bar } {
    const row = y < HEAD ? undefined : this.layout.rows[this.rowAt(y)];
    const place = this.placeAt(x);
    const distance = (bar: Bar) => this.scale * Math.max(0, bar.from - place, place - bar.to);
    const near = x < this.side ? [] : (row?.bars.filter(bar => distance(bar) <= 3) ?? []);
    return { row, bar: minBy(near, bar => 100 * distance(bar) + Math.abs(this.spotOf(bar)[1] - y) + +isSetup(bar)) };
  }

  /** Scrolls to an order, and zooms out if it is too long to fit. */
  revealOrder(order: Order) {
    const { axis, bars } = this.layout;
    const first = order.steps[0];
    if (!first) return;
    const from = axis.place(first.start);
    const to = axis.place(Math.max(...order.steps.map(step => step.end)), true);
    const pixels = Math.max(1, to - from) * this.scale;
    if (pixels > this.room || pixels < this.room / 20) this.zoomBy((0.85 * this.room) / pixels);
    this.reveal(from, to, bars.get(first)?.[0]?.row);
  }

  revealStep(step: Step) {
    const bar = this.layout.bars.get(step)?.[0];
    if (bar) this.reveal(bar.from, bar.to, bar.row);
  }

  reveal(from: number, to: number, row?: number) {
    const { left, top, height } = this.view;
    const width = Math.min((to - from) * this.scale, 0.9 * this.room);
    if (from * this.scale < left || from * this.scale + width > left + this.room)
      this.box.scrollLeft = from * this.scale - (this.room - width) / 2;
    const y = (row ?? 0) * this.layout.rowHeight;
    if (row !== undefined && (y < top || y + this.layout.rowHeight > top + height - HEAD))
      this.box.scrollTop = y - (height - HEAD) / 2;
    this.draw();
  }

  draw() {
    if (this.box.clientWidth === 0) return;
    this.last = this.view;
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    new Painter(this.pen, this.layout, this.last).paint(this.marking);
  }

  /** The times that were last in view, for the first rows, as canvases of a page each. */
  pages(mostRows: number): HTMLCanvasElement[] {
    const { rows, rowHeight } = this.layout;
    const seen = this.last ?? this.view;
    const stretch = (PAGE.width - seen.side - 2 * MARGIN) / (seen.width - seen.side - 2 * MARGIN);
    const perPage = Math.floor(PAGE.height / rowHeight);
    const count = Math.min(mostRows, rows.length);
    return Array.from({ length: Math.ceil(count / perPage) }, (_, page) => {
      const height = HEAD + Math.min(perPage, count - page * perPage) * rowHeight;
      const canvas = Object.assign(document.createElement("canvas"), { width: 2 * PAGE.width, height: 2 * height });
      const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
      const view = { ...seen, scale: stretch * seen.scale, left: stretch * seen.left, width: PAGE.width, height };
      pen.scale(2, 2);
      new Painter(pen, this.layout, { ...view, top: page * perPage * rowHeight }).paint(this.marking);
      return canvas;
    });
  }

  private fit() {
    const { axis, rows, rowHeight } = this.layout;
    if (this.box.clientWidth === 0) return;
    const extent = (this.canvas.parentElement as HTMLElement).style;
    extent.height = `${HEAD + rows.length * rowHeight}px`;
    Object.assign(this.canvas.style, { width: "0", height: "0" });
    const whole = this.room / axis.length;
    this.scale = Math.max(whole, Math.min(this.scale, MOST_PIXELS_PER_TICK, MOST_PIXELS / axis.length));
    extent.width = this.scale === whole ? "" : `${this.side + 2 * MARGIN + this.scale * axis.length}px`;
    const { width, height } = this.view;
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    this.draw();
  }
}
