// Draws only the rows and the times in view, on a canvas that stays put while its container scrolls.
class Gantt {
  zoom = 1;
  rows = [];
  selected = null;
  matches = null;

  constructor(box, canvas) {
    Object.assign(this, { box, canvas, pen: canvas.getContext("2d") });
    this.setupFill = hatch(this.pen, false);
    this.downFill = hatch(this.pen, true);
    box.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => requestAnimationFrame(() => this.layOut())).observe(box);
  }

  // A row has a name, steps in the order of time, and either a machine's hours and downtime or an order.
  show(rows, axis) {
    Object.assign(this, { rows, axis, rowHeight: rows.length <= 12 ? 40 : 26 });
    rows.forEach((row, k) => this.place(row, k));
    this.pen.font = FONT;
    this.side =
      20 +
      Math.min(
        200,
        rows.reduce((widest, row) => Math.max(widest, this.pen.measureText(row.name).width), 40),
      );
    this.layOut();
  }

  // Steps may overlap and setups may run long before their steps, so each step also knows how far right those up to it
  // reach, and how far left those from it on.
  place({ steps, order }, row) {
    let reach = -Infinity;
    for (const step of steps) {
      const from = this.axis.place(step.start),
        to = this.axis.place(step.end, step.end > step.start);
      reach = Math.max(reach, to);
      Object.assign(step, { row, from, to, reach, lane: order ? WHOLE_ROW : (step.batchLane ?? WHOLE_ROW) });
    }
    let lead = Infinity;
    for (const step of steps.toReversed()) {
      lead = Math.min(lead, step.from, step.setup ? this.axis.place(step.setup.start) : Infinity);
      step.lead = lead;
    }
  }

  get room() {
    return Math.max(50, this.box.clientWidth - this.side - 2 * MARGIN);
  }

  get view() {
    const scale = (this.zoom * this.room) / this.axis.length;
    return {
      scale,
      left: this.box.scrollLeft,
      top: this.box.scrollTop,
      width: this.box.clientWidth,
      height: this.box.clientHeight,
    };
  }

  layOut() {
    if (!this.axis || this.box.clientWidth === 0) return;
    const extent = this.canvas.parentElement.style;
    extent.height = `${HEAD + this.rows.length * this.rowHeight}px`;
    this.canvas.style.width = this.canvas.style.height = "0";
    extent.width = this.zoom === 1 ? "" : `${this.side + 2 * MARGIN + this.zoom * this.room}px`;
    const { width, height } = this.view;
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    this.draw();
  }

  // The time under this many pixels from the box's left edge stays there.
  zoomBy(factor, x = this.side + MARGIN + this.room / 2) {
    const before = this.zoom,
      offset = x - this.side - MARGIN,
      left = this.box.scrollLeft;
    this.zoom = Math.max(1, Math.min(before * factor, (60 * this.axis.length) / this.room, 8e6 / this.room));
    this.layOut();
    this.box.scrollLeft = ((left + offset) * this.zoom) / before - offset;
    this.draw();
  }

  // Scrolls to an order, and zooms if it would be too small to see or too large to fit.
  reveal(order) {
    if (order.steps.length === 0) return;
    const from = order.steps[0].from,
      to = order.steps.at(-1).to,
      pixels = Math.max(1, to - from) * this.view.scale;
    if (pixels < this.room / 12 || pixels > this.room) this.zoomBy((0.6 * this.room) / pixels);
    const { scale, left, top, height } = this.view,
      y = order.steps[0].row * this.rowHeight;
    if (from * scale < left || to * scale > left + this.room)
      this.box.scrollLeft = ((from + to) / 2) * scale - this.room / 2;
    if (y < top || y + this.rowHeight > top + height - HEAD) this.box.scrollTop = y - (height - HEAD) / 2;
    this.draw();
  }

  hit(x, y) {
    const { scale, left, top } = this.view,
      row = y < HEAD ? null : this.rows[Math.floor((y - HEAD + top) / this.rowHeight)];
    const place = (x - this.side - MARGIN + left) / scale,
      distance = step => Math.max(step.from - place, place - step.to);
    const near = x < this.side ? [] : (row?.steps.filter(step => distance(step) * scale <= 3) ?? []);
    const depth = (((y - HEAD + top) % this.rowHeight) - BAR_TOP) / (this.rowHeight - BAR_INSET);
    const offLane = ({ lane }) => Math.abs((lane.index + 0.5) / lane.count - depth);
    return { row, step: near.sort((a, b) => distance(a) - distance(b) || offLane(a) - offLane(b))[0] };
  }

  draw() {
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.paint(this.pen, this.view);
  }

  // The times in view, for all rows, as canvases of a page each.
  pages(mostRows) {
    const width = 1300,
      perPage = Math.floor(620 / this.rowHeight),
      count = Math.min(mostRows, this.rows.length),
      room = width - this.side - 2 * MARGIN;
    return Array.from({ length: Math.ceil(count / perPage) }, (_, page) => {
      const height = HEAD + Math.min(perPage, count - page * perPage) * this.rowHeight;
      const canvas = Object.assign(document.createElement("canvas"), { width: 2 * width, height: 2 * height }),
        pen = canvas.getContext("2d");
      pen.scale(2, 2);
      this.paint(pen, {
        scale: (this.zoom * room) / this.axis.length,
        left: this.shareScrolled * this.zoom * room,
        top: page * perPage * this.rowHeight,
        width,
        height,
      });
      return canvas;
    });
  }

  paint(pen, view) {
    if (pen === this.pen) this.shareScrolled = view.left / (this.zoom * this.room);
    new Painter(this, pen, view).paint();
  }

  isLit(step) {
    if (this.selected) return step.order === this.selected || this.blocks(step);
    return !this.matches || this.matches.has(step.order);
  }

  // Whether the selected order waits for this step, or makes way for it.
  blocks(step) {
    return this.selected.holds.some(
      ([machine, ...orders]) => machine === step.machine && orders.includes(step.order.id),
    );
  }
}
