import { countWhile } from "./lists";
import type { Span } from "./view";

/** When a machine, or a machine with some resources, is closed. */
export class Hours {
  static readonly always = new Hours([]);

  readonly spans: Span[];

  constructor(edges: number[]) {
    this.spans = Array.from({ length: edges.length / 2 }, (_, k) => edges.slice(2 * k, 2 * k + 2) as Span);
  }

  closedWithin(start: number, end: number): Span[] {
    if (end <= start) return [];
    return this.spans.slice(
      countWhile(this.spans, span => span[1] <= start),
      countWhile(this.spans, span => span[0] < end),
    );
  }

  /** Work that lies wholly in closed hours breaks a rule, and is shown where the plan has it. */
  working(start: number, end: number): Span[] {
    const pieces: Span[] = [];
    let from = start;
    for (const [closes, opens] of this.closedWithin(start, end)) {
      if (closes > from) pieces.push([from, closes]);
      from = opens;
    }
    if (from < end) pieces.push([from, end]);
    return pieces.length > 0 ? pieces : [[start, end]];
  }
}
