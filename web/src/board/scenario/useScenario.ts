import { useEffect, useRef, useState } from "preact/hooks";
import { wallClock } from "../../plan/axis";
import { Plan } from "../../plan/plan";
import type { View } from "../../plan/view";
import { ask, causeOf, get, Refusal } from "../api";
import { useInterval } from "../hooks";
import type { Changes, PlantInfo, ScenarioInfo } from "../types";

const POLL_MILLISECONDS = 3000;
const OFFLINE = "the server does not answer; the board goes on when it is back";

export interface Notice {
  text: string;
  isFault?: boolean;
  /** A scenario to link to. */
  scenario?: string;
}

interface Shown {
  info: ScenarioInfo;
  plant: PlantInfo;
  plan: Plan;
}

export interface Scenario extends Shown {
  /** The start of its routes. */
  path: string;
  /** The query that names the revision on screen. */
  at: string;
  /** Sends an edit of the revision on screen, and shows the result. */
  edit(method: string, route: string, body?: unknown): Promise<void>;
  change(changes: Partial<Changes>): Promise<void>;
  /** For a button with no place of its own to say why it failed. */
  attempt(action: () => Promise<unknown>): Promise<void>;
  refresh(): Promise<void>;
  tell(notice: Notice | undefined): void;
}

/** Where a form's times begin: today, or else where the plan does. */
export const present = (plan: Plan) =>
  plan.today === undefined
    ? plan.axis.written(plan.view.now ?? Math.max(0, plan.steps[0]?.start ?? 0))
    : wallClock(plan.view.timeZone);

/** How many of the floor's reports the plan does not know yet. */
export const newsOf = ({ plant, info }: Shown) => plant.reports - info.reportsTaken;

export const takeNews = ({ plan, edit }: Scenario) =>
  edit("POST", "reports", { now: plan.today === undefined ? null : present(plan) });

/** A scenario's newest revision. It follows other people's edits, and never sends one on a revision not yet seen. */
export function useScenario(id: string): { scenario?: Scenario; notice?: Notice } {
  const path = `scenarios/${id}`;
  const [shown, setShown] = useState<Shown>();
  const [notice, tell] = useState<Notice>();
  const latest = useRef<Shown | undefined>(undefined);
  const pending = useRef(Promise.resolve());

  // Loads and edits take turns, so that a quick second edit is made on the result of the first.
  const inTurn = (step: () => Promise<void>) => {
    const result = pending.current.then(step);
    pending.current = result.catch(() => {});
    return result;
  };
  const show = async (info: ScenarioInfo) => {
    const known = latest.current?.info.revision === info.revision ? latest.current.plan : undefined;
    const [plant, plan] = await Promise.all([
      get<PlantInfo>(`plants/${info.plant}`),
      known ?? get<View>(`${path}/view?revision=${info.revision}`).then(view => new Plan(view)),
    ]);
    latest.current = { info, plant, plan };
    setShown(latest.current);
  };
  const load = async () => show(await get<ScenarioInfo>(path));
  const refresh = () => inTurn(load);
  const attempt = (action: () => Promise<unknown>) =>
    action().then(
      () => {},
      fault => tell({ text: causeOf(fault), isFault: true }),
    );
  const edit = (method: string, route: string, body?: unknown) =>
    inTurn(async () => {
      try {
        const info = await ask<ScenarioInfo>(method, `${path}/${route}`, {
          body,
          basis: latest.current?.info.revision,
        });
        await show(info);
        tell({ text: info.summary });
      } catch (fault) {
        if (!(fault instanceof Refusal && fault.status === 412)) throw fault;
        await load();
        throw new Error(`somebody else was first (${latest.current?.info.summary}), so your change was not made`);
      }
    });

  const start = useRef(() => attempt(refresh));
  useEffect(() => void start.current(), []);
  useInterval(POLL_MILLISECONDS, () =>
    inTurn(async () => {
      const seen = latest.current?.info.revision;
      await load();
      const { revision, summary } = (latest.current as Shown).info;
      if (seen !== undefined && revision !== seen && summary !== "Solved") tell({ text: `Somebody else: ${summary}` });
      else tell(old => (old?.text === OFFLINE ? undefined : old));
    }).catch(fault => tell({ text: fault.status === 0 ? OFFLINE : causeOf(fault), isFault: true })),
  );

  const scenario = shown && {
    ...shown,
    path,
    at: `revision=${shown.info.revision}`,
    edit,
    change: (changes: Partial<Changes>) => edit("PUT", "changes", { ...shown.info.changes, ...changes }),
    attempt,
    refresh,
    tell,
  };
  return { scenario, notice };
}
