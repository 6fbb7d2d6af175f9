import { setMaxListeners } from "node:events";

/** The reason that a signal aborts with when time is up. Any other reason is a cancellation. */
export class TimedOut extends Error {
  override name = "TimedOut";
}

/** A signal that aborts with its parent or when the seconds have passed, 0 being never. */
export function withTimeout(
  parent: AbortSignal,
  seconds: number,
  subject: string,
): { signal: AbortSignal; dispose: () => void } {
  if (seconds === 0) return { signal: parent, dispose: () => undefined };
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new TimedOut(`${subject} timed out after ${seconds} s.`)),
    seconds * 1000,
  );
  const stopFollowing = onAbort(parent, () => controller.abort(parent.reason));
  return {
    signal: controller.signal,
    dispose() {
      clearTimeout(timer);
      stopFollowing();
    },
  };
}

/** Calls back when the signal aborts, at once if it has. Gives a function that stops listening. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  setMaxListeners(0, signal); // Every running or waiting task listens.
  if (signal.aborted) listener();
  else signal.addEventListener("abort", listener, { once: true });
  return () => signal.removeEventListener("abort", listener);
}
