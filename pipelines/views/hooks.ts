import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Size } from "./graph/layout.js";

export interface Answer<T> {
  /** The latest value, which stays while the next one loads. */
  value?: T;
  error?: string;
  loading: boolean;
}

/** Asks again whenever `key` changes, and drops the answers that come too late. */
export function useAnswer<T>(ask: (signal: AbortSignal) => Promise<T> | undefined, key: unknown): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T>>({ loading: false });
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const asked = ask(signal);
    setAnswer(({ value }) => (asked ? { value, loading: true } : { loading: false }));
    asked?.then(
      (value) => signal.aborted || setAnswer({ value, loading: false }),
      (error: unknown) => {
        const message = error instanceof Error ? error.message : String(error);
        if (!signal.aborted) setAnswer(({ value }) => ({ value, error: message, loading: false }));
      },
    );
    return () => controller.abort();
  }, [JSON.stringify(key)]);
  return answer;
}

export function useSize(element: RefObject<HTMLElement>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const { current } = element;
    if (!current) return;
    const observer = new ResizeObserver(() => {
      if (current.clientWidth > 0) setSize({ width: current.clientWidth, height: current.clientHeight });
    });
    observer.observe(current);
    return () => observer.disconnect();
  }, []);
  return size;
}

/** Whether the element has been on screen. */
export function useSeen(element: RefObject<HTMLElement>): boolean {
  const [seen, setSeen] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) setSeen(true);
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return seen;
}

/** The time, kept fresh while `ticking`. */
export function useClock(ticking: boolean): number {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = ticking ? setInterval(() => setTick(Date.now()), 200) : undefined;
    return () => clearInterval(timer);
  }, [ticking]);
  return Date.now();
}
