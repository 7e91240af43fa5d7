const ROWS_AT_FIRST = 100;

// Children that are strings become text, never markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  return Object.assign(made, { textContent: text });
}

// A sortable table. A long one shows its first rows until more are asked for, or it is printed.
class Table {
  limit = ROWS_AT_FIRST;
  filter = () => true;
  isSelected = () => false;

  constructor(section, { caption, headings, rows }, onPick) {
    Object.assign(this, { headings, rows: [...rows], onPick, body: element("tbody") });
    this.places = headings.map((_, k) =>
      rows.reduce(
        (most, row) => (typeof row[k] === "number" ? Math.max(most, String(row[k]).split(".")[1]?.length ?? 0) : most),
        -1,
      ),
    );
    this.heads = headings.map((text, k) =>
      element(
        "th",
        { className: this.places[k] < 0 ? "" : "number", scope: "col" },
        element("button", { onclick: () => this.sort(k) }, text),
      ),
    );
    this.more = element("button", { className: "more", onclick: () => this.fill((this.limit *= 10)) });
    const table = element("table", {}, element("thead", {}, element("tr", {}, ...this.heads)), this.body);
    section.append(
      element("p", { className: "quiet" }, caption ?? ""),
      element("div", { className: "scroll" }, table),
      this.more,
    );
    this.fill();
  }

  // Numbers start with the largest. Empty cells come last either way.
  sort(column) {
    const head = this.heads[column],
      isFalling = head.ariaSort ? head.ariaSort === "ascending" : this.places[column] >= 0;
    const compare =
      this.places[column] >= 0 ? (a, b) => a - b : new Intl.Collator(undefined, { numeric: true }).compare;
    this.heads.forEach(other => (other.ariaSort = null));
    head.ariaSort = isFalling ? "descending" : "ascending";
    this.rows.sort(
      (a, b) => (a[column] === null) - (b[column] === null) || (isFalling ? -1 : 1) * compare(a[column], b[column]),
    );
    this.fill();
  }

  fill(limit = this.limit) {
    const rows = this.rows.filter(this.filter);
    this.body.replaceChildren();
    for (const row of rows.slice(0, limit)) {
      const line = this.body.appendChild(element("tr", {}, ...row.map((value, k) => this.cell(value, k))));
      if (this.onPick)
        Object.assign(line, {
          tabIndex: 0,
          ariaSelected: this.isSelected(row),
          onclick: () => this.onPick(row),
          onkeydown: event => {
            if (event.key === "Enter") this.onPick(row);
          },
        });
    }
    Object.assign(this.more, {
      hidden: rows.length <= limit,
      textContent: `Show more of the ${rows.length.toLocaleString("en")} rows`,
    });
  }

  cell(value, column) {
    const heading = this.headings[column];
    const isProse = heading === "Reason" || heading === "Orders";
    if (typeof value !== "number")
      return element(
        "td",
        { className: isProse ? "prose" : heading === "Status" && value === "late" ? "late" : "" },
        value ?? "",
      );
    const cell = element("td", { className: "number" }, value.toFixed(this.places[column]));
    if (heading.startsWith("Load"))
      cell.append(
        element("span", {
          className: "load",
          style: `background: linear-gradient(to right, #1c2530 ${value}%, #fff ${value}%)`,
        }),
      );
    return cell;
  }
}

// Cost and bound as steps over time. The first schedules may cost many times the last, and leave the top of the plot.
function plotOfRun(history) {
  const width = 760,
    height = 220,
    left = 84,
    bottom = height - 24,
    right = width - 60,
    seconds = Math.max(0.001, history.at(-1)[0]);
  const [costs, bounds] = [1, 2].map(k =>
    history.filter(point => point[k] !== null).map(point => [point[0], point[k]]),
  );
  const best = costs.at(-1)[1],
    low = Math.min(best, bounds[0]?.[1] ?? best),
    high = Math.max(low + 0.01, Math.min(costs[0][1], best + 2 * Math.max(best - low, Math.abs(best) / 2)));
  const step = roundStep((high - low) / 4),
    floor = step * Math.floor(low / step),
    ceiling = step * Math.ceil(high / step);
  const x = time => left + ((right - left) * time) / seconds,
    y = value => Math.max(-5, bottom - ((bottom - 12) * (value - floor)) / (ceiling - floor));

  const plot = shape("svg", {
    viewBox: `0 0 ${width} ${height}`,
    width,
    role: "img",
    "aria-label": "Cost and bound over the run",
  });
  for (let value = floor; value <= ceiling + step / 2; value += step) {
    plot.append(
      shape("path", { d: `M${left} ${y(value)}H${right}`, stroke: FAINT }),
      shape(
        "text",
        { x: left - 6, y: y(value) + 4, "text-anchor": "end" },
        (+value.toPrecision(12)).toLocaleString("en", { maximumFractionDigits: 6 }),
      ),
    );
  }
  for (let time = 0; time <= seconds; time += roundStep(seconds / 8))
    plot.append(shape("text", { x: x(time), y: height - 4, "text-anchor": "middle" }, `${+time.toPrecision(6)} s`));
  for (const [points, name, dashes, offset] of [
    [costs, "cost", "", -2],
    [bounds, "bound", "6 4", 11],
  ].filter(([points]) => points.length > 0)) {
    const stairs = points.map(([time, value]) => `H${x(time)}V${y(value)}`).join("");
    const d = `M${x(points[0][0])} ${y(points[0][1])}${stairs}H${right}`;
    plot.append(
      shape("path", { d, fill: "none", stroke: INK, "stroke-width": 2, "stroke-dasharray": dashes }),
      shape("text", { x: right + 6, y: Math.max(12, y(points.at(-1)[1])) + offset }, name),
    );
  }
  return plot;
}
