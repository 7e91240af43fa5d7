const HOUR = 3600,
  DAY = 24 * HOUR;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

// The number of leading items that pass the test. They must all come first.
function countWhile(items, test) {
  let low = 0,
    high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

// 1, 2 or 5 times a power of ten.
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => factor * power >= least);
}

// Both axes map a tick to a place, counted in ticks from the left edge.
class NumberAxis {
  closed = [];

  constructor(plan) {
    this.plan = plan;
    this.length = plan.last - plan.first;
  }

  place(tick) {
    return tick - this.plan.first;
  }

  text(tick) {
    return String(+(tick / this.plan.ticksPerUnit).toFixed(6));
  }

  marks(from, to, pixelsPerTick) {
    const { first, ticksPerUnit } = this.plan,
      step = ticksPerUnit * roundStep(Math.max(1, 80 / pixelsPerTick) / ticksPerUnit),
      minor = [];
    for (let k = Math.ceil((from + first) / step); k * step <= to + first; k++)
      minor.push([this.place(k * step), this.text(k * step)]);
    return { major: [], minor };
  }
}

// Seconds are on the plant's clocks, so every date is formatted as UTC. Closed hours shrink by a factor.
class DateAxis {
  closed = [];

  constructor(plan, shrink) {
    this.tickSeconds = plan.tickSeconds;
    this.spans = [];
    let place = 0;
    for (const [open, close, tick] of plan.open) {
      const gap = (shrink * Math.max(0, open - (this.spans.at(-1)?.close ?? open))) / this.tickSeconds;
      if (gap > 0) this.closed.push([place, place + gap]);
      this.spans.push({ open, close, tick, place: place + gap });
      place += gap + (close - open) / this.tickSeconds;
    }
    this.length = place;
  }

  static day(seconds) {
    const date = new Date(1000 * seconds);
    return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  }

  static time(seconds) {
    return new Date(1000 * Math.round(seconds)).toISOString().slice(11, Math.round(seconds) % 60 ? 19 : 16);
  }

  spanAt(tick, isEnd) {
    return this.spans[Math.max(0, countWhile(this.spans, span => (isEnd ? span.tick < tick : span.tick <= tick)) - 1)];
  }

  place(tick, isEnd) {
    const span = this.spanAt(tick, isEnd);
    return span.place + tick - span.tick;
  }

  text(tick, isEnd) {
    const span = this.spanAt(tick, isEnd),
      seconds = span.open + (tick - span.tick) * this.tickSeconds;
    return `${DateAxis.day(seconds)} ${DateAxis.time(seconds)}`;
  }

  // Days above; below them hours, if there is room. A day is marked where its first work is.
  marks(from, to, pixelsPerTick) {
    const pixelsPerSecond = pixelsPerTick / this.tickSeconds,
      major = [],
      minor = [];
    const step = [60, 300, 900, 1800, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR].find(
      seconds => seconds * pixelsPerSecond >= 44,
    );
    const first = Math.max(0, countWhile(this.spans, span => span.place <= from) - 1);
    for (let k = first, day = null; k < this.spans.length && this.spans[k].place <= to; k++) {
      const { open, close, place } = this.spans[k],
        at = seconds => place + (seconds - open) / this.tickSeconds;
      const low = Math.max(open, open + (from - place) * this.tickSeconds),
        high = Math.min(close, open + (to - place) * this.tickSeconds);
      for (let midnight = DAY * Math.floor(low / DAY); midnight < high && low < high; midnight += DAY) {
        if (midnight !== day) major.push([at(Math.max(low, midnight)), DateAxis.day((day = midnight))]);
      }
      for (let seconds = step * Math.ceil(low / step); seconds < high; seconds += step)
        minor.push([at(seconds), DateAxis.time(seconds)]);
    }
    return { major, minor };
  }
}
