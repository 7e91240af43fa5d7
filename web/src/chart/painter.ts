import { countWhile } from "../plan/lists";
import type { Step } from "../plan/plan";
import type { Span } from "../plan/view";
import { paintBackground, paintHead, paintLevels, paintMoment, paintName } from "./frame";
import { ACCENT, CLOSED, diamond, FONT, INK, LATE, pattern, pin, RULE, SETUP_TEXTURE } from "./looks";
import { type Bar, isSetup, type Row } from "./rows";
import { BAR_INSET, BAR_TOP, type Ghost, HEAD, type Marking } from "./scene";
import { Surface, widthOf } from "./surface";

const DIMMED = 0.3;
const PUSHED = "#b45309";
const LEAST_OUTLINED = 4;

/** One picture of the part of a chart that is in view. Its cost grows with what is in view, and not with the plan. */
export class Painter extends Surface {
  private marking!: Marking;
  private pushed = new Set<Step | undefined>();

  paint(marking: Marking) {
    this.marking = marking;
    const { pen, layout, view } = this;
    this.pushed = new Set(marking.outcome?.pushed.map(({ job, index }) => layout.plan.step({ order: job, index })));
    const first = Math.floor(view.top / layout.rowHeight);
    const rows = layout.rows.slice(first, first + 1 + Math.ceil(view.height / layout.rowHeight));
    const eachRow = (paint: (row: Row, top: number) => void) => {
      for (const [k, row] of rows.entries()) paint(row, this.y(first + k));
    };
    const marks = layout.axis.marks(this.from, this.to, view.scale);
    Object.assign(pen, { font: FONT, textBaseline: "middle", lineWidth: 1 });
    this.fill("#fff", 0, 0, view.width, view.height);
    for (const [place] of marks.minor) this.fill("#eef0f3", Math.round(this.x(place)), HEAD, 1, view.height);
    eachRow((row, top) => paintBackground(this, row, top));
    for (const [place] of marks.major.length < 60 ? marks.major : [])
      this.fill("#c9cfd7", Math.round(this.x(place)), HEAD, 1, view.height);
    eachRow((row, top) => (row.series ? paintLevels(this, row, top) : this.paintBars(row, top)));

    // Where the axis skips the plant's closed hours, all work pauses in them.
    for (const stretch of layout.axis.closed) this.shade(stretch, `${CLOSED}d0`, HEAD, view.height);
    eachRow((row, top) => this.paintLabels(row, top));
    this.paintRoute();
    this.paintDraft();

    this.fill("#fff", 0, 0, view.side, view.height);
    const targets = marking.draft?.step.machines;
    eachRow((row, top) => paintName(this, row, top, !!row.machine && !!targets?.includes(row.machine.id)));
    paintHead(this, marks);
    paintMoment(this, layout.plan.today, "Today");
    paintMoment(this, layout.plan.view.now, "Planned from", INK);
  }

  private inView({ bars }: Row): Bar[] {
    return bars.slice(
      countWhile(bars, bar => bar.reach < this.from),
      countWhile(bars, bar => bar.from <= this.to),
    );
  }

  // The selected order stands out, with the steps that it waits for or makes way for.
  private isLit(step: Step): boolean {
    const { order, matches, draft } = this.marking;
    if (draft) return step !== draft.step && !this.pushed.has(step);
    if (!order) return !matches || matches.has(step.order);
    return (
      step.order === order || order.holds.some(hold => hold[0] === step.machine && hold.includes(step.order.id, 1))
    );
  }

  // The stretches in which something works. A pause of less than a pixel is not drawn.
  private pieces(bar: Bar): Span[] {
    bar.pieces ??= bar.work.hours.working(bar.work.start, bar.work.end).map(span => this.places(span));
    if (bar.pieces.length === 1) return bar.pieces;
    const pieces: Span[] = [];
    for (const [from, to] of bar.pieces) {
      const last = pieces.at(-1);
      if (last && (from - last[1]) * this.view.scale < 1) last[1] = to;
      else pieces.push([from, to]);
    }
    return pieces.filter(piece => this.shows(piece));
  }

  private band(bar: Bar): [top: number, height: number] {
    const whole = this.layout.rowHeight - BAR_INSET;
    const top = this.y(bar.row) + BAR_TOP;
    const inset = isSetup(bar) ? Math.round(whole / 4) : 0;
    return [top + inset + (bar.lane * whole) / bar.lanes, whole / bar.lanes - 2 * inset];
  }

  private paintBars(row: Row, top: number) {
    const { order } = row;
    const first = row.bars[0];
    if (order && first) {
      const due = order.due === undefined ? first.from : this.layout.axis.place(order.due, true);
      const stretch: Span = [Math.min(first.from, due), Math.max(row.bars.at(-1)?.reach ?? due, due)];
      this.shade(stretch, RULE, top + Math.round(this.layout.rowHeight / 2), 1);
    }

    this.pen.strokeStyle = INK;
    for (const bar of this.inView(row)) {
      this.pen.globalAlpha = this.isLit(bar.step) ? 1 : DIMMED;
      this.paintBar(bar);
    }
    this.pen.globalAlpha = 1;
  }

  // A bar while it works, and a line while it pauses.
  private paintBar(bar: Bar) {
    const [top, height] = this.band(bar);
    const look = isSetup(bar) ? undefined : this.marking.lookOf(bar.step);
    const pieces = this.pieces(bar);
    const [left, length] = this.extent([bar.from, bar.to]);
    let reached = bar.from;
    const pauseUntil = (place: number) =>
      this.shade([reached, place], INK, top + height / 2 - 1, Math.min(2, height / 3));
    for (const piece of pieces) {
      pauseUntil(piece[0]);
      reached = piece[1];
      const [x, width] = this.extent(piece);
      if (width < LEAST_OUTLINED) {
        // Too thin for an outline, a light bar would vanish.
        this.fill(look?.fill === LATE ? LATE : "#6f8299", x, top, width, height);
        continue;
      }
      this.fill(look?.fill ?? "#fff", x, top, width, height);
      const strip = look ? Math.min(5, height) : height;
      const texture = look ? look.texture : SETUP_TEXTURE;
      if (texture) this.fill(pattern(this.pen, texture), x, top + height - strip, width, strip);
      this.pen.strokeRect(x + 0.5, top + 0.5, width - 1, height - 1);
    }
    pauseUntil(bar.to);
    if (!look) return;
    if (bar.step.order.status === "late" && look.fill !== LATE) this.fill(LATE, left, top - 3, length, 3);
    if (bar.step.isMoved) this.fill(INK, left, this.y(bar.row) + this.layout.rowHeight - 3, length, 2);
  }

  private paintLabels(row: Row, top: number) {
    const bars = this.inView(row).filter(bar => !isSetup(bar));
    for (const bar of bars) {
      // Where the members of a batch are too low for their names, the first says how many they are.
      if (bar.lanes === 1 || this.band(bar)[1] >= 12) this.paintLabel(bar, row);
      else if (bar.lane === bar.lanes - 1) this.paintCount(bar, top);
      if (bar.step.isPinned) pin(this.pen, this.x(bar.from) + 2, top + BAR_TOP);
    }

    const due = row.order?.due;
    if (due !== undefined)
      diamond(this.pen, this.x(this.layout.axis.place(due, true)), top + this.layout.rowHeight / 2, 6);
  }

  private paintCount(bar: Bar, top: number) {
    const left = Math.max(this.view.side, this.x(bar.from)) + 3;
    const room = this.x(bar.to) - left - 6;
    const text = [`${bar.lanes} orders`, `${bar.lanes}×`].find(one => widthOf(this.pen, one) <= room);
    if (!text) return;
    const middle = top + this.layout.rowHeight / 2;
    this.fill("#fff", left, middle - 6, widthOf(this.pen, text) + 4, 13);
    this.write([text], left + 2, middle + 1, room, INK);
  }

  // On each piece that has room for it, as fully as there is room.
  private paintLabel(bar: Bar, row: Row) {
    if ((bar.to - bar.from) * this.view.scale < 18) return;
    const { step } = bar;
    const { id, shortId, status, facts } = step.order;
    const [top, height] = this.band(bar);
    const mark = status === "late" ? "! " : "";
    const detail = this.marking.colouring === "family" ? step.family : row.resource ? step.place : facts.Product;
    const texts = row.order ? [step.place] : [`${mark}${id} ${detail ?? ""}`, mark + id, mark + shortId, shortId];
    const look = this.marking.lookOf(step);
    const colour = this.isLit(step) ? look.text : "#515d6b";
    const y = top + height / 2 + (look.texture ? -1 : 1);
    for (const [from, to] of this.pieces(bar)) {
      const left = Math.max(this.view.side, this.x(from)) + 3;
      const room = Math.min(this.view.width, this.x(to)) - left - 1;
      if (room > 12 && !this.write(texts, left, y, room, colour))
        this.writeCut(row.order ? step.place : shortId, left, y, room, colour, !row.order);
    }
  }

  private paintRoute() {
    const { pen } = this;
    const { order, step, draft } = this.marking;
    if (!order) return;
    const bars = order.steps.flatMap(one => this.layout.bars.get(one)?.[0] ?? []);
    const middle = (bar: Bar) => this.band(bar)[0] + this.band(bar)[1] / 2;
    Object.assign(pen, { strokeStyle: INK, lineWidth: 1.5 });
    pen.beginPath();
    for (const [k, bar] of draft ? [] : bars.entries()) {
      if (k > 0) pen.lineTo(this.x(bar.from), middle(bar));
      pen.moveTo(this.x(bar.to), middle(bar));
    }
    pen.stroke();
    for (const bar of order.steps.flatMap(one => this.layout.bars.get(one) ?? [])) {
      const [top, height] = this.band(bar);
      const grow = bar.step === step ? 2 : 0;
      Object.assign(
        pen,
        bar.step === step ? { strokeStyle: ACCENT, lineWidth: 3 } : { strokeStyle: INK, lineWidth: 2 },
      );
      for (const [left, width] of this.pieces(bar).map(piece => this.extent(piece)))
        pen.strokeRect(left - grow, top - grow, width + 2 * grow, height + 2 * grow);
    }

    Object.assign(pen, { strokeStyle: INK, lineWidth: 1 });
    if (order.due === undefined) return;
    const x = Math.round(this.x(this.layout.axis.place(order.due, true)));
    for (let y = HEAD; y < this.view.height; y += 9) this.fill(INK, x, y, 1, 5);
    diamond(pen, x, HEAD + 7, 6);
  }

  private paintDraft() {
    const { draft, outcome } = this.marking;
    if (!draft) return;
    const { step, start, machine } = draft;
    for (const ghost of outcome?.pushed ?? []) this.paintGhost(ghost, PUSHED, false);
    const wanted = { job: step.order.id, index: step.index, machine, start, end: start + step.end - step.start };
    this.paintGhost(outcome?.moved ?? wanted, ACCENT, true, draft.row);

    // The pointer's own time, which the outcome lags behind or lies after.
    const x = Math.round(this.x(this.layout.axis.place(start)));
    this.fill(ACCENT, x, HEAD, 1, this.view.height);
  }

  private paintGhost(ghost: Ghost, colour: string, isSolid: boolean, overRow?: number) {
    const { pen, layout } = this;
    const stretch = this.places([ghost.start, ghost.end]);
    const step = layout.plan.step({ order: ghost.job, index: ghost.index });
    const own = step && layout.bars.get(step)?.[0]?.row;
    if (!this.shows(stretch) || own === undefined) return;
    const other =
      ghost.machine === step?.machine ? -1 : layout.rows.findIndex(row => row.machine?.id === ghost.machine);
    const top = this.y(other >= 0 ? other : (overRow ?? own)) + BAR_TOP - 2;
    const height = layout.rowHeight - BAR_INSET + 4;
    const [left, width] = this.extent(stretch);
    this.fill(isSolid ? colour : "#ffedd5", left, top, width, height);
    Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
    pen.setLineDash(isSolid ? [] : [4, 3]);
    pen.strokeRect(left, top, width, height);
    pen.setLineDash([]);
    pen.lineWidth = 1;
    this.write([ghost.job, step?.order.shortId ?? ""], left + 3, top + height / 2, width - 4, isSolid ? "#fff" : INK);
  }
}
