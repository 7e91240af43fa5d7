const INK = "#1c2530",
  FAINT = "#d9dee5",
  CLOSED = "#dfe2e7",
  FONT = "12px system-ui, sans-serif";
const HEAD = 38,
  MARGIN = 12,
  BAR_TOP = 6,
  BAR_INSET = 10;
const WHOLE_ROW = { index: 0, count: 1 };

// Dark, middle and white, so that the three read without colour.
const LOOKS = { late: ["#9c2317", "#fff"], "on time": ["#9dbde0", INK], early: ["#fff", INK] };

function hatch(context, isCrossed) {
  const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 }),
    pen = tile.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, 6, 6);
  pen.strokeStyle = isCrossed ? "#6b7683" : INK;
  pen.stroke(new Path2D(isCrossed ? "M0 6L6 0M0 0L6 6" : "M0 6L6 0"));
  return context.createPattern(tile, "repeat");
}

function diamond(pen, x, y, size) {
  const shape = new Path2D(`M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`);
  pen.fillStyle = INK;
  pen.strokeStyle = "#fff";
  pen.stroke(shape);
  pen.fill(shape);
}

// One picture of the part of a chart that is in view.
class Painter {
  constructor(gantt, pen, { scale, left, top, width, height }) {
    const { axis, side, rowHeight } = gantt;
    Object.assign(this, { gantt, pen, axis, side, rowHeight, scale, left, top, width, height });
    this.from = (left - MARGIN) / scale;
    this.to = (left + width - side) / scale;
  }

  x(place) {
    return this.side + MARGIN + place * this.scale - this.left;
  }

  y(row) {
    return HEAD + row * this.rowHeight - this.top;
  }

  // The left edge and the width of a stretch of the axis. A canvas draws very long rectangles badly.
  extent(from, to) {
    const left = Math.max(-9, this.x(from));
    return [left, Math.max(1, Math.min(this.width + 9, this.x(to)) - left)];
  }

  // A span of ticks as places on the axis.
  places([start, end]) {
    return [this.axis.place(start), this.axis.place(end, end > start)];
  }

  shows([from, to]) {
    return to >= this.from - this.side / this.scale && from <= this.to;
  }

  fill(colour, ...rectangle) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(...rectangle);
  }

  paint() {
    const { gantt, pen, side, width, height, rowHeight } = this;
    const first = Math.floor(this.top / rowHeight),
      rows = gantt.rows.slice(first, first + 1 + Math.ceil(height / rowHeight));
    const marks = this.axis.marks(this.from, this.to, this.scale);
    Object.assign(pen, { font: FONT, textBaseline: "middle", lineWidth: 1 });
    this.fill("#fff", 0, 0, width, height);
    for (const [place] of marks.minor) this.fill("#eef0f3", Math.round(this.x(place)), HEAD, 1, height);
    this.shade(this.axis.closed, CLOSED, HEAD, height);
    rows.forEach((row, k) => this.paintRow(row, this.y(first + k)));

    // Where the axis skips the plant's closed hours, all work pauses in them.
    this.shade(this.axis.closed, `${CLOSED}b0`, HEAD, height);
    rows.forEach((row, k) => this.paintLabels(row, this.y(first + k)));
    if (gantt.selected) this.paintRoute();

    this.fill("#fff", 0, 0, side, height);
    rows.forEach((row, k) => this.write(row.name, 8, this.y(first + k) + rowHeight / 2, side - 12, INK));
    this.fill("#f3f5f8", 0, 0, width, HEAD);
    this.fill("#98a3b0", side, 0, 1, height);
    this.fill("#98a3b0", 0, HEAD - 1, width, 1);
    this.paintMarks(marks.major, marks.minor.length > 0 ? 11 : 20, `600 ${FONT}`);
    this.paintMarks(marks.minor, marks.major.length > 0 ? 28 : 20, FONT);
    const now = gantt.now === undefined ? 0 : this.x(this.axis.place(gantt.now));
    if (now > side) this.fill(INK, now - 1, HEAD - 6, 2, height);
  }

  shade(stretches, colour, top, height) {
    for (const [from, to] of stretches) {
      if (!this.shows([from, to]) || (to - from) * this.scale <= 0.7) continue;
      const [left, length] = this.extent(from, to);
      this.fill(colour, left, top, length, height);
    }
  }

  paintMarks(marks, y, font) {
    const { pen, side } = this;
    Object.assign(pen, { font, fillStyle: INK });
    let free = side - 1;
    marks.forEach(([place, text], k) => {
      const x = this.x(place),
        end = x + pen.measureText(text).width + 10;
      const isStub = k === 0 && marks.length > 1 && this.x(marks[1][0]) < end && x <= side + 1;
      if (x < free || isStub) return;
      pen.fillRect(Math.round(x), y - 7, 1, 15);
      pen.fillText(text, x + 4, y);
      free = end;
    });
    pen.font = FONT;
  }

  inView({ steps }) {
    return steps.slice(
      countWhile(steps, step => step.reach < this.from),
      countWhile(steps, step => step.lead <= this.to),
    );
  }

  closedInView({ spans }) {
    const first = countWhile(spans, span => this.places(span)[1] < this.from);
    return spans
      .slice(
        first,
        countWhile(spans, span => this.places(span)[0] <= this.to),
      )
      .map(span => this.places(span));
  }

  // The stretches in which something works. A pause of less than a pixel is not drawn.
  pieces(work) {
    const pieces = [];
    for (const [from, to] of work.hours.working(work.start, work.end).map(span => this.places(span))) {
      if (pieces.length > 0 && (from - pieces.at(-1)[1]) * this.scale < 1) pieces.at(-1)[1] = to;
      else pieces.push([from, to]);
    }
    return pieces.filter(piece => this.shows(piece));
  }

  // The top and the height of a step's bar. The members of a batch share their row.
  band({ lane }, top) {
    const height = (this.rowHeight - BAR_INSET) / lane.count;
    return [top + BAR_TOP + lane.index * height, height];
  }

  paintRow(row, top) {
    const { gantt, pen, rowHeight } = this;
    if (row.hours) this.shade(this.closedInView(row.hours), CLOSED, top, rowHeight - 1);
    this.fill(row.hours?.spans.length ? "#c3cad3" : FAINT, 0, top + rowHeight - 1, this.width, 1);
    for (const stop of (row.downtime ?? []).map(span => this.places(span)).filter(stop => this.shows(stop))) {
      const [left, length] = this.extent(...stop);
      this.fill(gantt.downFill, left, top, length, rowHeight - 1);
    }

    if (row.order && row.steps.length > 0) {
      const places = [
        row.steps[0].from,
        row.steps.at(-1).to,
        this.axis.place(row.order.due ?? row.steps.at(-1).end, true),
      ];
      const stretch = [Math.min(...places), Math.max(...places)],
        [left, length] = this.extent(...stretch);
      if (this.shows(stretch)) this.fill("#98a3b0", left, top + 1 + rowHeight / 2, length, 1);
    }

    pen.strokeStyle = INK;
    for (const step of this.inView(row)) {
      pen.globalAlpha = gantt.isLit(step) ? 1 : 0.16;
      const quarter = (rowHeight - BAR_INSET) / 4;
      if (step.setup)
        this.paintWork(step.setup, top + BAR_TOP + quarter, 2 * quarter, gantt.setupFill, gantt.setupFill);
      if (this.shows([step.from, step.to])) this.paintStep(step, top);
    }
    pen.globalAlpha = 1;
  }

  paintStep(step, top) {
    const look = step.order.status in LOOKS ? step.order.status : "on time",
      [colour] = LOOKS[look];

    // Too thin for an outline, a white bar would vanish.
    this.paintWork(step, ...this.band(step, top), colour, look === "early" ? "#8b96a3" : colour);
    const [left, length] = this.extent(step.from, step.to);
    if (step.isMoved) this.fill(INK, left, top + this.rowHeight - 4, length, 3);
  }

  // A bar while it works, and a line while it pauses.
  paintWork(work, top, height, colour, thinColour) {
    const [from, to] = this.places([work.start, work.end]);
    if (!this.shows([from, to])) return;
    const thickness = Math.min(2, height / 3);
    let reached = from;
    const pauseUntil = place => {
      const [left, length] = this.extent(reached, place);
      if (place > reached) this.fill(INK, left, top + (height - thickness) / 2, length, thickness);
    };
    for (const piece of this.pieces(work)) {
      pauseUntil(piece[0]);
      const [left, length] = this.extent(...piece);
      this.fill(length < 4 ? thinColour : colour, left, top, length, height);
      if (length >= 4) this.pen.strokeRect(left, top, length, height);
      reached = piece[1];
    }
    pauseUntil(to);
  }

  paintLabels(row, top) {
    const { gantt, width } = this;
    for (const step of this.inView(row).filter(one => gantt.isLit(one))) this.paintLabel(step, row, top);

    // By machine, a due mark is on the row of the order's last step, unless there are too many to tell apart.
    const ending = row.order ? [row.order] : row.ending.filter(order => gantt.isLit(order.steps.at(-1)));
    const dues = ending
      .filter(order => order.due !== undefined)
      .map(order => this.axis.place(order.due, true))
      .filter(place => place >= this.from && place <= this.to);
    const y = row.order ? top + 1 + this.rowHeight / 2 : top + 5;
    for (const place of dues.length <= width / 30 ? dues : []) diamond(this.pen, this.x(place), y, row.order ? 6 : 5);
  }

  // On each piece that has room for it.
  paintLabel(step, row, top) {
    const [bandTop, height] = this.band(step, top),
      [, colour] = LOOKS[step.order.status] ?? LOOKS.early;
    if (height < 11 || (step.to - step.from) * this.scale < 19) return;
    for (const [from, to] of this.pieces(step)) {
      const left = Math.max(this.side, this.x(from)),
        room = Math.min(this.width, this.x(to)) - left - 5;
      if (room > 14)
        this.write(row.order ? step.place : step.order.id, left + 3, bandTop + height / 2, room, colour, !row.order);
    }
  }

  paintRoute() {
    const { pen } = this,
      { steps, due } = this.gantt.selected;
    const band = step => this.band(step, this.y(step.row)),
      middle = step => band(step)[0] + band(step)[1] / 2;
    Object.assign(pen, { strokeStyle: INK, lineWidth: 1.5 });
    pen.beginPath();
    steps.slice(1).forEach((step, k) => {
      pen.moveTo(this.x(steps[k].to), middle(steps[k]));
      pen.lineTo(this.x(step.from), middle(step));
    });
    pen.stroke();
    pen.lineWidth = 3;
    for (const step of steps) {
      for (const piece of this.pieces(step)) {
        const [left, length] = this.extent(...piece),
          [top, height] = band(step);
        pen.strokeRect(left, top, length, height);
      }
    }
    pen.lineWidth = 1;
    if (due === undefined) return;
    pen.setLineDash([5, 4]);
    pen.strokeRect(this.x(this.axis.place(due, true)), 0, 0.01, this.height);
    pen.setLineDash([]);
  }

  // Cuts the text to fit. Orders' names differ most at their ends.
  write(text, x, y, room, colour, keepsEnd) {
    const { pen } = this;
    const cut = count =>
      count >= text.length ? text : keepsEnd ? `…${text.slice(-count)}` : `${text.slice(0, count)}…`;
    let count = Math.min(text.length, Math.ceil(room / 4));
    while (count > 1 && pen.measureText(cut(count)).width > room) count--;
    pen.fillStyle = colour;
    if (count > 1 || text.length === 1) pen.fillText(cut(count), x, y);
  }
}
