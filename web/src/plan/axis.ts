import { countWhile, roundStep } from "./lists";
import type { Span, View } from "./view";

const MINUTE = 60;
const HOUR = 3600;
const DAY = 24 * HOUR;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const CLOCK_STEPS = [MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];

export type Mark = [place: number, text: string];

/** Maps a tick to a place, which is counted in ticks from the left edge. */
export interface Axis {
  readonly length: number;
  readonly isDated: boolean;
  /** The places at which the whole plant is closed. */
  readonly closed: Span[];
  place(tick: number, isEnd?: boolean): number;
  tickAt(place: number): number;
  /** For people to read. */
  text(tick: number, isEnd?: boolean): string;
  /** For forms and requests. */
  written(tick: number, isEnd?: boolean): string;
  read(written: string): number;
  lengthText(ticks: number): string;
  /** The smallest round number of ticks that is at least so many. */
  roundLength(ticks: number): number;
  /** The nearest tick that is a round multiple of a length. */
  snap(tick: number, length: number): number;
  marks(from: number, to: number, pixelsPerTick: number): { major: Mark[]; minor: Mark[] };
}

/** Closed hours that are no ticks are drawn this many times their length. */
export function axisOf(view: View, shrink: number): Axis {
  // The only gap in clock time is the hour that summer time skips, and nothing is closed in that.
  return view.open?.length ? new DateAxis(view, view.countsClock ? 0 : shrink) : new NumberAxis(view);
}

/** The time on a plant's clocks, as a form takes it. */
export function wallClock(timeZone?: string): string {
  // Swedish writes dates as ISO 8601 does.
  return new Date().toLocaleString("sv", { timeZone }).slice(0, 16).replace(" ", "T");
}

class NumberAxis implements Axis {
  readonly isDated = false;
  readonly closed = [];
  readonly length: number;

  constructor(private readonly view: View) {
    this.length = view.last - view.first;
  }

  place = (tick: number) => tick - this.view.first;
  tickAt = (place: number) => place + this.view.first;
  text = (tick: number) => String(+(tick / this.view.ticksPerUnit).toFixed(6));
  written = this.text;
  lengthText = this.text;
  read = (written: string) => Math.round(Number(written) * this.view.ticksPerUnit);
  roundLength = (ticks: number) => roundStep(Math.max(1, ticks));
  snap = (tick: number, length: number) => length * Math.round(tick / length);

  marks(from: number, to: number, pixelsPerTick: number) {
    const { first, ticksPerUnit } = this.view;
    const step = ticksPerUnit * roundStep(Math.max(1, 80 / pixelsPerTick) / ticksPerUnit);
    const minor: Mark[] = [];
    for (let k = Math.ceil((from + first) / step); k * step <= to + first; k++)
      minor.push([this.place(k * step), this.text(k * step)]);
    return { major: [], minor };
  }
}

interface OpenSpan {
  open: number;
  close: number;
  tick: number;
  place: number;
}

// Seconds are on the plant's clocks, so every date is formatted as UTC.
const iso = (seconds: number) => new Date(1000 * Math.round(seconds)).toISOString();
const timeText = (seconds: number) => iso(seconds).slice(11, Math.round(seconds) % MINUTE ? 19 : 16);

function dayText(seconds: number): string {
  const date = new Date(1000 * seconds);
  return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

class DateAxis implements Axis {
  readonly isDated = true;
  readonly closed: Span[] = [];
  readonly length: number;
  private readonly spans: OpenSpan[] = [];
  private readonly tickSeconds: number;

  constructor(view: View, shrink: number) {
    this.tickSeconds = view.tickSeconds ?? MINUTE;
    let place = 0;
    for (const [open, close, tick] of view.open ?? []) {
      const gap = (shrink * Math.max(0, open - (this.spans.at(-1)?.close ?? open))) / this.tickSeconds;
      if (gap > 0) this.closed.push([place, place + gap]);
      this.spans.push({ open, close, tick, place: place + gap });
      place += gap + (close - open) / this.tickSeconds;
    }
    this.length = place;
  }

  place(tick: number, isEnd = false) {
    const span = this.spanAt(tick, isEnd);
    return span.place + tick - span.tick;
  }

  tickAt(place: number) {
    const span = this.lastSpan(one => one.place <= place);
    return this.within(span, place - span.place);
  }

  text(tick: number, isEnd = false) {
    const seconds = this.seconds(tick, isEnd);
    return `${dayText(seconds)} ${timeText(seconds)}`;
  }

  written(tick: number, isEnd = false) {
    return iso(this.seconds(tick, isEnd)).slice(0, 16);
  }

  read(written: string) {
    const seconds = Date.parse(`${written.replace(" ", "T")}Z`) / 1000;
    const span = this.lastSpan(one => one.open <= seconds);
    return Math.ceil(this.within(span, (seconds - span.open) / this.tickSeconds));
  }

  lengthText(ticks: number) {
    const minutes = Math.round((Math.abs(ticks) * this.tickSeconds) / MINUTE);
    const hours = Math.floor(minutes / 60);
    return [hours > 0 && `${hours} h`, (hours === 0 || minutes % 60 > 0) && `${minutes % 60} min`]
      .filter(Boolean)
      .join(" ");
  }

  roundLength(ticks: number) {
    return Math.ceil((CLOCK_STEPS.find(seconds => seconds >= ticks * this.tickSeconds) ?? DAY) / this.tickSeconds);
  }

  snap(tick: number, length: number) {
    const step = length * this.tickSeconds;
    const seconds = this.seconds(tick, false);
    return Math.round(tick + (step * Math.round(seconds / step) - seconds) / this.tickSeconds);
  }

  /** Days above; below them hours, if there is room. A day is marked where its first work is. */
  marks(from: number, to: number, pixelsPerTick: number) {
    const step = CLOCK_STEPS.find(seconds => (seconds * pixelsPerTick) / this.tickSeconds >= 44) ?? Infinity;
    const major: Mark[] = [];
    const minor: Mark[] = [];
    const first = Math.max(0, countWhile(this.spans, span => span.place <= from) - 1);
    const last = countWhile(this.spans, span => span.place <= to);
    let day: number | undefined;
    for (const { open, close, place } of this.spans.slice(first, last)) {
      const at = (seconds: number) => place + (seconds - open) / this.tickSeconds;
      const low = Math.max(open, open + (from - place) * this.tickSeconds);
      const high = Math.min(close, open + (to - place) * this.tickSeconds);
      for (let midnight = DAY * Math.floor(low / DAY); midnight < high && low < high; midnight += DAY) {
        if (midnight !== day) major.push([at(Math.max(low, midnight)), dayText(midnight)]);
        day = midnight;
      }
      for (let seconds = step * Math.ceil(low / step); seconds < high; seconds += step)
        minor.push([at(seconds), timeText(seconds)]);
    }
    return { major, minor };
  }

  // A time in the closed hours after a span is that span's end. The axis goes on beyond the last.
  private within(span: OpenSpan, ticks: number) {
    const most = span === this.spans.at(-1) ? Infinity : (span.close - span.open) / this.tickSeconds;
    return span.tick + Math.min(ticks, most);
  }

  private lastSpan(test: (span: OpenSpan) => boolean) {
    return this.spans[Math.max(0, countWhile(this.spans, test) - 1)] as OpenSpan;
  }

  private spanAt(tick: number, isEnd: boolean) {
    return this.lastSpan(span => (isEnd ? span.tick < tick : span.tick <= tick));
  }

  private seconds(tick: number, isEnd: boolean) {
    const span = this.spanAt(tick, isEnd);
    return span.open + (tick - span.tick) * this.tickSeconds;
  }
}
