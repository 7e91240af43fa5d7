import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { axisOf } from "../plan/axis";
import type { Order, Plan, Selection } from "../plan/plan";
import { Gantt } from "./gantt";
import { EDITING_KEYS, keysOf, READING_KEYS } from "./keys";
import { Legend } from "./Legend";
import { type Colouring, looksOf } from "./looks";
import { type Controls, wirePointer } from "./pointer";
import { type RowKind, rowsOf } from "./rows";
import { layoutOf, type Marking } from "./scene";

const CLOSED_SHRINK = 0.035;

interface Props extends Controls, Pick<Marking, "draft" | "outcome"> {
  plan: Plan;
  selection?: Selection;
  /** Is given the chart, so that its owner can scroll and print it. */
  handle: RefObject<Gantt | null>;
  onSearch?: (matches: Set<Order> | undefined) => void;
}

/** The Gantt chart of the board and of the report, with its tools and its legend. */
export function Chart(props: Props) {
  const { plan, selection, draft, outcome, handle, select, editor } = props;
  const [kind, setKind] = useState<RowKind>("machine");
  const [colouring, setColouring] = useState<Colouring>("lateness");
  const [hasLevels, setHasLevels] = useState(true);
  const [isToScale, setIsToScale] = useState(false);
  const [query, setQuery] = useState("");
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const controls = useRef<Controls>(props);
  controls.current = props;

  const found = useMemo(() => (query.trim() ? plan.search(query) : undefined), [plan, query]);
  const matches = useMemo(() => found && new Set(found), [found]);
  const listed = kind === "order" ? found : undefined;
  const layout = useMemo(() => {
    const axis = axisOf(plan.view, isToScale ? 1 : CLOSED_SHRINK);
    return layoutOf(plan, axis, rowsOf(plan, axis, kind, listed ?? plan.orders, hasLevels));
  }, [plan, kind, listed, hasLevels, isToScale]);
  const lookOf = useMemo(() => looksOf(plan, colouring), [plan, colouring]);
  const order = plan.order(selection?.order);
  const step = plan.step(selection);

  useLayoutEffect(() => {
    const gantt = new Gantt(box.current as HTMLElement, canvas.current as HTMLCanvasElement);
    const handles = keysOf(gantt, () => controls.current);
    wirePointer(gantt, () => controls.current);
    gantt.box.addEventListener("keydown", event => handles(event) && event.preventDefault());
    handle.current = gantt;

    // A canvas has no elements, so this is how the browser tests find its bars.
    Object.assign(gantt.canvas, { gantt });
    return () => gantt.dispose();
  }, [handle]);
  useLayoutEffect(() => {
    handle.current?.show(layout, { colouring, lookOf, order, step, matches, draft, outcome });
  }, [handle, layout, colouring, lookOf, order, step, matches, draft, outcome]);

  const search = (text: string) => {
    const orders = text.trim() ? plan.search(text) : undefined;
    const exact = orders?.find(one => one.id.toLowerCase() === text.trim().toLowerCase());
    const only = orders?.length === 1 ? orders[0] : exact;
    setQuery(text);
    select(only && { order: only.id });
    props.onSearch?.(orders && new Set(orders));
    if (only) requestAnimationFrame(() => handle.current?.revealOrder(only));
  };
  const arrange = (next: RowKind) => {
    setKind(next);
    box.current?.scrollTo({ top: 0 });
    if (order) requestAnimationFrame(() => handle.current?.revealOrder(order));
  };
  const kinds: RowKind[] = plan.view.resources.length > 0 ? ["machine", "person", "order"] : ["machine", "order"];

  return (
    <div class="chart-column">
      <div id="tools">
        <fieldset class="joined" aria-label="Rows">
          {kinds.map(one => (
            <button key={one} type="button" id={`by-${one}`} aria-pressed={kind === one} onClick={() => arrange(one)}>
              By {one}
            </button>
          ))}
        </fieldset>
        <fieldset class="joined" aria-label="Zoom">
          <button type="button" id="zoom-out" aria-label="Zoom out" onClick={() => handle.current?.zoomBy(0.5)}>
            −
          </button>
          <button type="button" id="zoom-in" aria-label="Zoom in" onClick={() => handle.current?.zoomBy(2)}>
            +
          </button>
          <button type="button" id="zoom-today" onClick={() => handle.current?.goToToday()}>
            {plan.today === undefined && plan.view.now === undefined ? "Start" : "Today"}
          </button>
          <button type="button" id="zoom-all" onClick={() => handle.current?.zoomBy(0)}>
            Whole plan
          </button>
        </fieldset>
        <select
          id="colouring"
          aria-label="Colours"
          value={colouring}
          onChange={event => setColouring(event.currentTarget.value as Colouring)}
        >
          <option value="lateness">Colour by lateness</option>
          <option value="order">Colour by order</option>
          {plan.families.length > 0 && <option value="family">Colour by family</option>}
        </select>
        <input
          id="search"
          type="search"
          placeholder="Find an order"
          aria-label="Find an order, product, machine or person"
          value={query}
          onInput={event => search(event.currentTarget.value)}
        />
        <span id="found" role="status">
          {found && `${found.length} of ${plan.orders.length} orders`}
        </span>
        {plan.view.loads.length + plan.view.stocks.length > 0 && (
          <label>
            <input id="levels" type="checkbox" checked={hasLevels} onChange={() => setHasLevels(!hasLevels)} />
            Loads and stocks
          </label>
        )}
        {layout.axis.closed.length > 0 && (
          <label>
            <input id="to-scale" type="checkbox" checked={isToScale} onChange={() => setIsToScale(!isToScale)} />
            Closed hours to scale
          </label>
        )}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the chart has keys of its own */}
      <div id="chart" ref={box} tabIndex={0} role="application" aria-label="Gantt chart" aria-describedby="keys">
        <div>
          <canvas id="canvas" ref={canvas} />
        </div>
      </div>
      <Legend plan={plan} colouring={colouring} />
      <p id="keys" class="quiet">
        {READING_KEYS} {editor && EDITING_KEYS}
      </p>
      <p class="unseen" role="status">
        {step && plan.describe(step)}
      </p>
    </div>
  );
}
