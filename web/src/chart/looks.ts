import type { Plan, Step } from "../plan/plan";

export const INK = "#1c2530";
export const RULE = "#98a3b0";
export const FAINT = "#dde2e8";
export const CLOSED = "#e4e7eb";
export const LATE = "#a3261a";
export const ACCENT = "#0b57b8";
export const FONT = "12px system-ui, sans-serif";

export type Colouring = "lateness" | "order" | "family";

/** A bar's fill and text. The texture, along its lower edge, tells looks apart without their colours. */
export interface Look {
  fill: string;
  text: string;
  texture?: string;
}

const STRIPES = "M0 6L6 0";
const CROSSES = "M0 6L6 0M0 0L6 6";
const TEXTURES = [undefined, STRIPES, "M1.5 0V6", "M0 3.5H6", CROSSES, "M0 0L6 6", "M2 3H4"];
const HUES = ["#8fc1ec", "#f5b971", "#9bd6a0", "#e3a6d4", "#f0e07a", "#8ed8d4", "#bdb2ee", "#d9b99b"];
const PLAIN: Look = { fill: "#d3d9e0", text: INK };

export const DONE: Look = { fill: "#fff", text: "#515d6b" };

/** Dark, middle and light. */
export const STATUS_LOOKS = {
  late: { fill: LATE, text: "#fff" },
  "on time": { fill: "#7fb0e0", text: INK },
  early: { fill: "#d5ecc8", text: INK },
} satisfies Record<string, Look>;

export const SETUP_TEXTURE = STRIPES;
export const DOWN_TEXTURE = CROSSES;

// The lists' lengths have no common factor, so 56 in a row all differ.
const NUMBERED: Look[] = Array.from({ length: HUES.length * TEXTURES.length }, (_, k) => ({
  fill: HUES[k % HUES.length] as string,
  text: INK,
  texture: TEXTURES[k % TEXTURES.length],
}));

export const numberedLook = (number: number) => NUMBERED[number % NUMBERED.length] ?? PLAIN;

export function looksOf(plan: Plan, colouring: Colouring): (step: Step) => Look {
  if (colouring === "order") return step => numberedLook(step.order.number);
  if (colouring === "family") {
    const numbers = new Map<string | undefined, number>(plan.families.map((family, k) => [family, k]));
    return step => numberedLook(numbers.get(step.family) ?? -1);
  }
  return ({ state, order: { status } }) =>
    state === "done" ? DONE : STATUS_LOOKS[status === "late" || status === "early" ? status : "on time"];
}

const patterns = new Map<string, CanvasPattern | string>();

export function pattern(pen: CanvasRenderingContext2D, texture: string): CanvasPattern | string {
  let made = patterns.get(texture);
  if (!made) {
    const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
    const tilePen = tile.getContext("2d") as CanvasRenderingContext2D;
    tilePen.strokeStyle = "#46515f";
    tilePen.stroke(new Path2D(texture));
    made = pen.createPattern(tile, "repeat") ?? RULE;
    patterns.set(texture, made);
  }
  return made;
}

export function diamond(pen: CanvasRenderingContext2D, x: number, y: number, size: number) {
  const shape = new Path2D(`M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`);
  pen.fillStyle = INK;
  pen.strokeStyle = "#fff";
  pen.stroke(shape);
  pen.fill(shape);
}

/** A pin stuck into a bar's upper left corner. */
export function pin(pen: CanvasRenderingContext2D, x: number, y: number) {
  const head = new Path2D();
  head.arc(x, y, 4, 0, 2 * Math.PI);
  pen.fillStyle = "#ffd23f";
  pen.strokeStyle = INK;
  pen.fill(head);
  pen.stroke(head);
  pen.fillStyle = INK;
  pen.fillRect(x - 1, y - 1, 2, 2);
}
