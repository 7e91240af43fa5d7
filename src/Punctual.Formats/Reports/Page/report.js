const MOST_ROWS_PRINTED = 500,
  MOST_PAUSES_LISTED = 2,
  CLOSED_SHRINK = 0.035;
const byId = id => document.getElementById(id);
const plan = JSON.parse(byId("plan").textContent);
const gantt = Object.assign(new Gantt(byId("chart"), byId("canvas")), { now: plan.now });

const hours = plan.closed.map(edges => new Hours(edges));
const byStart = (a, b) => a.start - b.start || a.end - b.end;

function readStep(order, [label, machine, start, end, own, resources, isMoved, ...setup]) {
  const step = {
    order,
    label,
    machine,
    place: machine || plan.outside,
    start,
    end,
    hours: hours[own],
    resources,
    isMoved,
  };
  if (setup.length > 0) step.setup = { start: setup[0], end: setup[1], hours: hours[setup[2]] };
  return step;
}

// Steps that start together on a machine are a batch, and share the height of its row.
function machineRow({ id, hours: own, downtime }, steps) {
  for (const batch of groupBy(
    steps.filter(step => step.end > step.start),
    step => step.start,
  ).values()) {
    batch.forEach((step, index) => Object.assign(step, { batchLane: { index, count: batch.length } }));
  }
  return { name: id, hours: hours[own], downtime, steps };
}

// Any number of steps of outside work may run at once, so they get as many rows as they need not to overlap.
function packedRows(blank, steps) {
  const rows = [];
  for (const step of steps) {
    const free = rows.find(row => row.steps.at(-1).end <= step.start);
    if (free) free.steps.push(step);
    else rows.push({ ...blank, steps: [step] });
  }
  return rows;
}

// An unlimited place with closed hours has a machine for each step, and all of them have its hours.
function placeRows(machines) {
  const steps = machines.flatMap(machine => lines.get(machine.id) ?? []).sort(byStart);
  return packedRows(machineRow({ ...machines[0], id: machines[0].place }, []), steps);
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

const orders = new Map(plan.orders.map(order => [order.id, order]));
plan.orders.forEach((order, k) => {
  order.facts = Object.fromEntries(
    plan.Orders.headings.map((heading, column) => [heading, plan.Orders.rows[k][column]]),
  );
  order.steps = order.steps.map(step => readStep(order, step));
  const places = order.steps.flatMap(step => [step.place, step.resources ?? ""]);
  order.words = [order.id, order.facts.Product ?? "", ...places].join("\n").toLowerCase();
});
const allSteps = plan.orders.flatMap(order => order.steps).sort(byStart);
const lines = groupBy(allSteps, step => step.machine);
const unlimited = groupBy(
  plan.machines.filter(machine => machine.place),
  ({ place, hours, downtime }) => JSON.stringify([place, hours, downtime]),
);
const machineRows = [
  ...plan.machines.filter(machine => !machine.place).map(machine => machineRow(machine, lines.get(machine.id) ?? [])),
  ...[...unlimited.values()].flatMap(placeRows),
  ...packedRows({ name: plan.outside }, lines.get("") ?? []),
];
for (const row of machineRows) {
  row.ending = row.steps.filter(step => step === step.order.steps.at(-1)).map(step => step.order);
}
const orderRows = plan.orders
  .filter(order => order.steps.length > 0)
  .sort((a, b) => a.steps[0].start - b.steps[0].start)
  .map(order => ({ name: order.id, order, steps: order.steps }));

// A row that names an order selects it.
function tableOf(section, listing) {
  const column = listing.headings.indexOf("Order"),
    pick = row => orders.has(row[column]) && select(orders.get(row[column]), true);
  return new Table(section, listing, column < 0 ? null : pick);
}

const tables = Object.fromEntries(
  ["Orders", "Changes", "Machines", "Resources", "Batches", "Materials", "Stock"]
    .filter(name => !(byId(name).hidden = !plan[name]?.rows.length))
    .map(name => [name, tableOf(byId(name), plan[name])]),
);
const workLists = plan.people.map(person => {
  const count = person.rows.length,
    summary = element("summary", {}, `${person.id}: ${count} ${count === 1 ? "task" : "tasks"}`);
  return tableOf(byId("people").appendChild(element("details", {}, summary)), person);
});
const allTables = [...Object.values(tables), ...workLists];
byId("people").hidden = workLists.length === 0;

function arrange() {
  // The only gap in clock time is the hour that summer time skips, and nothing is closed in that.
  const shrink = plan.countsClock ? 0 : byId("to-scale").checked ? 1 : CLOSED_SHRINK;
  const axis = plan.open ? new DateAxis(plan, shrink) : new NumberAxis(plan);
  gantt.show(
    byId("by-order").ariaPressed === "true"
      ? orderRows.filter(row => gantt.matches?.has(row.order) ?? true)
      : machineRows,
    axis,
  );
}

function drawLevels() {
  for (const [name, legend] of [
    ["loads", "Blue is what the plan holds, and grey what is free."],
    ["stocks", "The stock over the plan."],
  ].filter(([name]) => plan[name].length > 0))
    byId(name).replaceChildren(...plotsOfLevels(plan[name], gantt.axis, legend));
}

function spanText({ start, end }) {
  return `${gantt.axis.text(start)} to ${gantt.axis.text(end, end > start)}`;
}

function pausesOf({ hours, start, end }) {
  const pauses = hours.closedWithin(start, end);
  if (pauses.length > MOST_PAUSES_LISTED) return `${pauses.length} times`;
  return pauses.map(([start, end]) => spanText({ start, end })).join("; ");
}

// Without the columns that no step has.
function routeOf({ steps }) {
  const columns = Object.entries({
    Step: step => step.label,
    Machine: step => step.place,
    Start: step => gantt.axis.text(step.start),
    End: step => gantt.axis.text(step.end, step.end > step.start),
    Setup: step => step.setup && spanText(step.setup),
    Pauses: pausesOf,
    Resources: step => step.resources,
  }).filter(([, cell]) => steps.some(cell));
  return {
    headings: columns.map(([heading]) => heading),
    rows: steps.map(step => columns.map(([, cell]) => cell(step) || null)),
  };
}

function tipOf(step) {
  const lines = [`${step.order.id} step ${step.label}: ${step.place}`, spanText(step)];
  if (pausesOf(step)) lines.push(`Pauses ${pausesOf(step)}`);
  if (step.resources) lines.push(`With ${step.resources}`);
  return lines.join("\n");
}

function select(order, reveals) {
  gantt.selected = order;
  const detail = Object.assign(byId("detail"), { className: order ? "" : "quiet" });
  detail.replaceChildren(
    order
      ? ""
      : "Click an order to see its route, and why it is late or early. Drag to scroll; Ctrl and the wheel zoom.",
  );
  if (order) {
    const { Product, Quantity, Due, Cost, Reason } = order.facts;
    const facts = [
      [Quantity, Product].filter(part => (part ?? null) !== null).join(" × "),
      (Due ?? null) === null ? "" : `due ${Due}`,
      order.status,
      `cost ${Cost}`,
    ];
    detail.append(
      element("h3", {}, `${order.id}: ${facts.filter(Boolean).join(", ")}`),
      element("p", { id: "reason" }, Reason ?? ""),
    );
    if (order.steps.length > 0) new Table(detail, routeOf(order));
  }

  if (order && reveals) {
    gantt.reveal(order);
    byId("tools").scrollIntoView({ block: "nearest" });
  }
  gantt.draw();
  tables.Orders?.fill();
}

function search() {
  const text = byId("search").value.trim().toLowerCase(),
    found = plan.orders.filter(order => order.words.includes(text));
  const only = found.length === 1 ? found[0] : found.find(order => order.id.toLowerCase() === text);
  gantt.matches = text ? new Set(found) : null;
  byId("found").textContent = text ? `${found.length} of ${plan.orders.length} orders` : "";
  arrange();
  select(text && only ? only : null, true);
}

function drawLegend() {
  const block = fill => pen => {
    pen.fillStyle = fill;
    pen.fillRect(1, 1, 22, 12);
    pen.strokeRect(1, 1, 22, 12);
  };
  const paused = pen => {
    pen.fillRect(1, 6, 22, 2);
    pen.fillStyle = LOOKS["on time"][0];
    for (const left of [1, 18]) {
      pen.fillRect(left, 1, 5, 12);
      pen.strokeRect(left, 1, 5, 12);
    }
  };
  const entries = [
    ...Object.entries(LOOKS).map(([status, [fill]]) => [
      plan.orders.some(order => order.status === status),
      `Order ${status}`,
      block(fill),
    ]),
    [plan.orders.some(order => order.due !== undefined), "Due", pen => diamond(pen, 12, 7, 6)],
    [allSteps.some(step => step.setup), "Setup", block(gantt.setupFill)],
    [plan.machines.some(machine => machine.downtime.length > 0), "Downtime", block(gantt.downFill)],
    [
      gantt.axis.closed.length > 0 || machineRows.some(row => row.hours?.spans.length),
      "Closed",
      pen => {
        pen.fillStyle = CLOSED;
        pen.fillRect(6, 0, 12, 14);
      },
    ],
    [allSteps.some(step => step.hours.closedWithin(step.start, step.end).length > 0), "Paused", paused],
    [allSteps.some(step => step.isMoved), "Moved or new", pen => pen.fillRect(1, 11, 22, 3)],
    [plan.now !== undefined, "Now", pen => pen.fillRect(11, 0, 2, 14)],
  ];
  for (const [, name, draw] of entries.filter(([isUsed]) => isUsed)) {
    const canvas = element("canvas", { width: 48, height: 28 }),
      pen = canvas.getContext("2d");
    pen.scale(2, 2);
    draw(pen);
    byId("legend").append(element("span", {}, canvas, name));
  }
  if (plan.hidesHours) byId("legend").append("Some closed hours and pauses are too many to draw.");
}

function wireChart() {
  const { canvas, box } = gantt;
  let drag = null;
  canvas.onpointerdown = event => {
    drag = { x: event.clientX, y: event.clientY, left: box.scrollLeft, top: box.scrollTop };
  };
  canvas.onpointermove = event => {
    const { step, row } = gantt.hit(event.offsetX, event.offsetY);
    canvas.style.cursor = step || row?.order ? "pointer" : "";
    canvas.title = step ? tipOf(step) : (row?.name ?? "");
    if (drag && event.buttons && event.pointerType === "mouse")
      box.scrollTo(drag.left + drag.x - event.clientX, drag.top + drag.y - event.clientY);
  };
  canvas.onclick = event => {
    const { step, row } = gantt.hit(event.offsetX, event.offsetY);
    if (!drag || Math.hypot(drag.x - event.clientX, drag.y - event.clientY) < 5)
      select(step?.order ?? row?.order ?? null);
  };
  canvas.addEventListener(
    "wheel",
    event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      gantt.zoomBy(1.25 ** -Math.sign(event.deltaY), event.offsetX);
    },
    { passive: false },
  );
}

function wireTools() {
  for (const id of ["by-machine", "by-order"]) {
    byId(id).onclick = () => {
      for (const button of byId(id).parentElement.children) button.ariaPressed = button.id === id;
      arrange();
      if (gantt.selected) gantt.reveal(gantt.selected);
    };
  }
  byId("zoom-in").onclick = () => gantt.zoomBy(2);
  byId("zoom-out").onclick = () => gantt.zoomBy(0.5);
  byId("zoom-all").onclick = () => gantt.zoomBy(0);
  byId("to-scale").onchange = () => {
    arrange();
    drawLevels();
  };
  byId("search").oninput = search;
  addEventListener("keydown", event => {
    if (event.key === "Escape") select(null);
  });
  addEventListener("beforeprint", () => {
    const note =
      gantt.rows.length > MOST_ROWS_PRINTED
        ? `The chart shows the first ${MOST_ROWS_PRINTED} of ${gantt.rows.length} rows; a search narrows them.`
        : "";
    byId("printed").replaceChildren(...gantt.pages(MOST_ROWS_PRINTED), note);
    allTables.forEach(table => table.fill(Infinity));
  });
  addEventListener("afterprint", () => allTables.forEach(table => table.fill()));
}

byId("title").textContent = plan.title;
for (const [name, value, remark] of plan.totals) {
  byId("totals").append(
    element(
      "div",
      {},
      element("dt", {}, name),
      element("dd", { className: "figure" }, value),
      element("dd", { className: "quiet" }, remark),
    ),
  );
}
if (tables.Orders) {
  Object.assign(tables.Orders, {
    filter: row => gantt.matches?.has(orders.get(row[0])) ?? true,
    isSelected: row => row[0] === gantt.selected?.id,
  });
  tables.Orders.sort(plan.Orders.headings.indexOf("Cost"));
}
if (!(byId("run").hidden = plan.history.filter(point => point[1] !== null).length < 2))
  byId("run").append(plotOfRun(plan.history));
if (!(byId("notes").hidden = !plan.notes))
  byId("notes").append(element("ul", {}, ...plan.notes.map(note => element("li", {}, note))));
arrange();
byId("to-scale-label").hidden = gantt.axis.closed.length === 0;
drawLegend();
drawLevels();
wireChart();
wireTools();
select(null);
