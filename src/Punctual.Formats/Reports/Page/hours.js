// When a machine, or a machine with some resources, is closed. Spans are pairs of ticks, in order.
class Hours {
  constructor(edges) {
    this.spans = Array.from({ length: edges.length / 2 }, (_, k) => [edges[2 * k], edges[2 * k + 1]]);
  }

  closedWithin(start, end) {
    if (end <= start) return [];
    return this.spans.slice(
      countWhile(this.spans, span => span[1] <= start),
      countWhile(this.spans, span => span[0] < end),
    );
  }

  // Work that lies wholly in closed hours breaks a rule, and is shown where the plan has it.
  working(start, end) {
    const pieces = [];
    let from = start;
    for (const [closes, opens] of this.closedWithin(start, end)) {
      if (closes > from) pieces.push([from, closes]);
      from = opens;
    }
    if (from < end) pieces.push([from, end]);
    return pieces.length > 0 ? pieces : [[start, end]];
  }
}
