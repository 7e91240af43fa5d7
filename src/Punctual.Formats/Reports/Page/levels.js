const MOST_PLOTS = 60;

// A resource's load or a material's stock over the whole plan. Levels and limits are lists of a tick and a value.
function plotOfLevels({ id, levels, limits }, axis) {
  const width = 1300,
    height = 84,
    left = 56,
    top = 6,
    bottom = height - 22,
    scale = (width - left - 8) / axis.length;
  const values = [...levels, ...(limits ?? [])].map(([, value]) => value),
    low = values.reduce((a, b) => Math.min(a, b), 0),
    high = values.reduce((a, b) => Math.max(a, b), 0) || 1;
  const x = place => (left + scale * Math.max(0, Math.min(axis.length, place))).toFixed(1),
    y = value => (bottom - ((bottom - top) * (value - low)) / (high - low)).toFixed(1);
  const area = points =>
    `M${left} ${y(0)}${points.map(([tick, value]) => `H${x(axis.place(tick))}V${y(value)}`).join("")}` +
    `H${x(axis.length)}V${y(0)}Z`;

  const plot = shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${id} over time` });
  if (limits) plot.append(shape("path", { d: area(limits), fill: CLOSED }));
  const { major, minor } = axis.marks(0, axis.length, scale);
  let free = 0;
  for (const [place, text] of major.length > 1 || minor.length === 0 ? major : minor) {
    if (x(place) < free || x(place) > width - 70) continue;
    plot.append(
      shape("path", { d: `M${x(place)} ${top}V${height - 4}`, stroke: FAINT }),
      shape("text", { x: +x(place) + 3, y: height - 6 }, text),
    );
    free = +x(place) + 7 * text.length + 10;
  }
  plot.append(shape("path", { d: area(levels), fill: LOOKS["on time"][0], stroke: INK, "stroke-width": 0.8 }));
  for (const value of [low, high])
    plot.append(shape("text", { x: left - 6, y: +y(value) + 4, "text-anchor": "end" }, value.toLocaleString("en")));
  return element("figure", {}, element("figcaption", {}, id), plot);
}

function plotsOfLevels(series, axis, legend) {
  const drawn = series.filter(one => one.levels).slice(0, MOST_PLOTS),
    rest = series.length - drawn.length;
  return [
    element("p", { className: "quiet" }, legend + (rest > 0 ? ` ${rest} more are not drawn.` : "")),
    ...drawn.map(one => plotOfLevels(one, axis)),
  ];
}
