import { useEffect, useRef, useState } from "preact/hooks";
import type { Editor } from "../../chart/pointer";
import type { Draft } from "../../chart/scene";
import { ask, causeOf } from "../api";
import type { MovePrice } from "../types";
import type { Scenario } from "./useScenario";

export interface Moving {
  editor: Editor;
  draft?: Draft;
  /** Of the draft, or of the one just before it. */
  price?: MovePrice;
  refusal?: string;
}

const LARGE_PLAN = 2000;

const bodyOf = ({ step, start, machine, resources }: Draft) => ({
  job: step.order.id,
  index: step.index,
  start,
  machine,
  resources,
});

const isSame = (a?: Draft, b?: Draft) => JSON.stringify(a && bodyOf(a)) === JSON.stringify(b && bodyOf(b));

/** A move in the making. One price is asked for at a time, and always that of the newest draft. */
export function useMove(scenario: Scenario): Moving {
  const [draft, setDraft] = useState<Draft>();
  const [answer, setAnswer] = useState<Pick<Moving, "price" | "refusal">>({});
  const wanted = useRef<Draft | undefined>(undefined);
  const isAsking = useRef(false);

  // The server's first price of a large plan is its slowest, so it is asked for before any drag. It skips the work
  // before a move, so the earliest step is taken.
  const warmUp = useRef(() => {});
  warmUp.current = () => {
    const step = scenario.plan.steps.find(one => !scenario.plan.hasStarted(one));
    if (!step || scenario.plan.steps.length < LARGE_PLAN) return;
    const body = bodyOf({ step, start: step.start, machine: step.machine });
    ask("POST", `${scenario.path}/moves/price?${scenario.at}`, { body }).catch(() => {});
  };
  useEffect(() => void (scenario.at && warmUp.current()), [scenario.at]);

  const price = async () => {
    isAsking.current = true;
    let asked: Draft | undefined;
    while (wanted.current && wanted.current !== asked) {
      asked = wanted.current;
      const next = await ask<MovePrice>("POST", `${scenario.path}/moves/price?${scenario.at}`, {
        body: bodyOf(asked),
      }).then(
        price => ({ price }),
        fault => ({ refusal: causeOf(fault) }),
      );
      if (wanted.current?.step === asked.step) setAnswer(next);
    }
    isAsking.current = false;
  };
  const propose = (next: Draft | undefined) => {
    if (isSame(next, wanted.current)) return;
    if (next?.step !== wanted.current?.step) setAnswer({});
    wanted.current = next;
    setDraft(next);
    if (!isAsking.current) price();
  };
  const commit = async (last: Draft) => {
    const { step } = last;
    const isMoved = last.start !== step.start || last.machine !== step.machine || last.resources;
    if (scenario.plan.order(step.order.id) !== step.order)
      scenario.tell({ text: "the plan changed during your move, so it was not made", isFault: true });
    else if (isMoved) await scenario.attempt(() => scenario.edit("POST", "moves", bodyOf(last)));
    if (isSame(wanted.current, last)) propose(undefined);
  };

  const editor: Editor = {
    propose,
    commit,
    canMove: step => !scenario.plan.hasStarted(step),
    togglePin: ({ order, index, isPinned }) =>
      scenario.attempt(() => scenario.edit("POST", "pins", { job: order.id, index, isPinned: !isPinned })),
  };
  return { editor, draft, ...answer };
}
