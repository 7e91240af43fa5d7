// The answers of the API, as /api/openapi.json describes them.

import type { Ghost } from "../chart/scene";
import type { Listing } from "../plan/view";

export interface Publication {
  number: number;
  created: string;
  scenario: string;
  revision: number;
}

export interface PlantInfo {
  id: string;
  name: string;
  scenarios: { id: string; name: string; revision: number; cost: number | null }[];
  published: Publication | null;
  /** The number of the floor's newest report. */
  reports: number;
}

export interface RushOrder {
  order: string;
  product?: string | null;
  quantity?: number | null;
  like?: string | null;
  release?: string | null;
  due?: string | null;
  tardiness?: number | null;
}

export interface Overtime {
  from: string;
  to: string;
  machine?: string | null;
  calendar?: string | null;
}

export interface Changes {
  now: string | null;
  isPlanTrusted: boolean;
  orders: RushOrder[];
  breakdowns: { machine: string; from: string; to: string }[];
  overtime: Overtime[];
}

export interface ScenarioInfo {
  id: string;
  plant: string;
  name: string;
  revision: number;
  summary: string;
  /** Null until it has a plan. */
  cost: number | null;
  canUndo: boolean;
  canRedo: boolean;
  files: string[];
  mapping: string | null;
  changes: Changes;
  products: string[];
  calendars: string[];
  reportsTaken: number;
  remarks: string[];
}

export interface RevisionInfo {
  revision: number;
  created: string;
  summary: string;
  cost: number | null;
}

export interface SolveInfo {
  id: string;
  state: "queued" | "running" | "done" | "failed";
  cost: number | null;
  lowerBound: number | null;
  status: string | null;
  message: string | null;
  elapsed: number;
  timeLimit: number;
  nodes: number;
  resultScenario: string | null;
}

export interface MovePrice {
  cost: number;
  change: number;
  moved: Ghost;
  pushed: Ghost[];
  orders: { job: string; change: number; latenessBefore: number | null; lateness: number | null }[];
  breaks: { message: string }[];
}

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json | undefined };

export interface SheetView {
  name: string;
  role: string | null;
  rows: number;
  columns: { heading: string; meaning: string | null; cells: string[] }[];
}

export interface Preview {
  isReadable: boolean;
  hasProgress: boolean;
  notes: string[];
  faults: string[];
  questions: { text: string; answers: { condition: string; patch: JsonObject }[] }[];
  sheets: SheetView[];
  problem: { title: string; rows: string[][]; omitted: number }[];
  mapping: JsonObject | null;
  draft: { mapping: JsonObject; guesses: string[] } | null;
  roles: { name: string; meanings: string[] }[];
  settings: { key: string; values: string; description: string }[];
}

export interface Offer {
  endsAt: string;
  extraCost: number;
  moved: number;
  delays: { job: string; endedAt: string; endsAt: string; lateness: string | null; extraCost: number }[];
  booking: { order: RushOrder; plan: string };
}

export interface Promised {
  earliest: Offer | null;
  inGaps: Offer | null;
  wanted: Offer | null;
  isWantedKept: boolean;
  shortages: { material: string; amount: number }[];
}

export interface Compared {
  first: string;
  second: string;
  tables: Listing[];
}

export type WorkStatus = "open" | "running" | "paused" | "done";

export interface Duty {
  job: string;
  step: string;
  product: string | null;
  quantity: number | null;
  startsAt: string;
  endsAt: string;
  remarks: string[];
  status: WorkStatus;
  since: string | null;
  canUndo: boolean;
}

export interface WorkList {
  plant: string;
  machine: string | null;
  machines: string[];
  timeZone: string | null;
  isDated: boolean;
  isLive: boolean;
  duties: Duty[];
  omitted: number;
}
