import { useEffect, useRef, useState } from "preact/hooks";
import { Plan } from "../../plan/plan";
import type { View } from "../../plan/view";
import { ask, events, get } from "../api";
import { useInterval } from "../hooks";
import type { SolveInfo } from "../types";
import { type Notice, newsOf, type Scenario, takeNews } from "./useScenario";

const POLL_MILLISECONDS = 3000;

export interface Solving {
  /** The one that is queued or running. */
  solve?: SolveInfo;
  /** Its best plan so far. */
  plan?: Plan;
  costs: [seconds: number, cost: number][];
  start(seconds: number): Promise<void>;
  stop(): Promise<void>;
}

const isOver = (solve: SolveInfo) => solve.state === "done" || solve.state === "failed";

function verdictOf(solve: SolveInfo, scenario: string): Notice {
  if (solve.state === "failed" || solve.cost === null)
    return { text: solve.message ?? "no plan was found", isFault: true };
  if (solve.resultScenario && solve.resultScenario !== scenario) {
    const text = "the scenario was edited during the solve, so the result is a scenario of its own";
    return { text, scenario: solve.resultScenario };
  }
  return { text: solve.status === "optimal" ? "Solved: no plan is cheaper" : "Solved" };
}

/** Follows the scenario's solve, whoever started it, and also over a restart of the server. */
export function useSolve(scenario: Scenario): Solving {
  const [solve, setSolve] = useState<SolveInfo>();
  const [plan, setPlan] = useState<Plan>();
  const [costs, setCosts] = useState<Solving["costs"]>([]);
  const followed = useRef<AbortController | undefined>(undefined);

  const follow = async (first: SolveInfo) => {
    if (followed.current) return;
    const controller = new AbortController();
    followed.current = controller;
    let drawn: number | null = null;
    let isDrawing = false;
    const draw = async (cost: number) => {
      [drawn, isDrawing] = [cost, true];
      const view = await get<View>(`solves/${first.id}/view`).catch(() => undefined);
      if (view && followed.current === controller) setPlan(new Plan(view));
      isDrawing = false;
    };
    setSolve(first);
    setCosts([]);
    try {
      for await (const next of events<SolveInfo>(`solves/${first.id}/events`, controller.signal)) {
        const { cost, elapsed } = next;
        if (isOver(next)) {
          await scenario.refresh();
          scenario.tell(verdictOf(next, scenario.info.id));
          continue;
        }
        setSolve(next);
        if (cost !== null)
          setCosts(earlier => (earlier.at(-1)?.[1] === cost ? earlier : [...earlier, [elapsed, cost]]));
        if (cost !== null && cost !== drawn && !isDrawing) draw(cost);
      }
    } catch {
      // The next poll finds the solve again, if it is still there.
    }
    followed.current = undefined;
    setSolve(undefined);
    setPlan(undefined);
  };
  const look = async () => {
    const solves = followed.current ? [] : await get<SolveInfo[]>(`${scenario.path}/solves`).catch(() => []);
    const open = solves.findLast(one => !isOver(one));
    if (open) follow(open);
    return solves;
  };

  // A first solve may have failed before the board was opened.
  const open = useRef(async () => {
    const [last] = await look();
    if (last && isOver(last) && scenario.info.cost === null)
      await scenario.refresh().then(() => scenario.tell(verdictOf(last, scenario.info.id)));
  });
  useEffect(() => {
    open.current();
    return () => followed.current?.abort();
  }, []);
  useInterval(POLL_MILLISECONDS, look);

  return {
    solve,
    plan,
    costs,
    start: seconds =>
      scenario.attempt(async () => {
        if (newsOf(scenario) > 0) await takeNews(scenario);
        scenario.tell(undefined);
        follow(await ask<SolveInfo>("POST", `${scenario.path}/solves?timeLimit=${seconds}`));
      }),
    stop: () => scenario.attempt(() => ask("POST", `solves/${solve?.id}/stop`)),
  };
}
