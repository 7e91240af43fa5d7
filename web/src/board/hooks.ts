import { useEffect, useRef, useState } from "preact/hooks";
import { causeOf } from "./api";

interface Loaded<T> {
  value?: T;
  fault?: string;
  isLoading: boolean;
}

/** Loads again whenever the key changes. The last value stays meanwhile, and a late answer is dropped. */
export function useLoad<T>(key: unknown, load: () => Promise<T>): Loaded<T> {
  const [state, setState] = useState<Loaded<T> & { key?: unknown }>({ isLoading: true });
  const latest = useRef(load);
  latest.current = load;
  useEffect(() => {
    let isWanted = true;
    latest.current().then(
      value => isWanted && setState({ value, key, isLoading: false }),
      fault => isWanted && setState(({ value }) => ({ value, key, fault: causeOf(fault), isLoading: false })),
    );
    return () => {
      isWanted = false;
    };
  }, [key]);
  return { ...state, isLoading: state.isLoading || state.key !== key };
}

/** Runs what a button or a form does, and keeps why it failed. */
export function useTask() {
  const [state, setState] = useState<{ isBusy: boolean; fault?: string }>({ isBusy: false });
  const run = async (task: () => Promise<unknown>) => {
    setState({ isBusy: true });
    try {
      await task();
      setState({ isBusy: false });
    } catch (fault) {
      setState({ isBusy: false, fault: causeOf(fault) });
    }
  };
  return { ...state, run };
}

/** While the page is in view. */
export function useInterval(milliseconds: number, tick: () => void) {
  const latest = useRef(tick);
  latest.current = tick;
  useEffect(() => {
    const timer = setInterval(() => document.hidden || latest.current(), milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
}

export function useTitle(title: string | undefined) {
  useEffect(() => {
    document.title = title ? `${title} · Punctual` : "Punctual";
  }, [title]);
}

export const go = (...parts: string[]) => location.assign(link(...parts));

export const link = (...parts: string[]) => `#/${parts.map(encodeURIComponent).join("/")}`;
