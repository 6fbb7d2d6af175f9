import { setImmediate as nextTurn } from "node:timers/promises";

/** How a caller follows and limits long work. None of it changes the result. */
export interface Control {
  /** The most threads to use. The default is one for each core. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  /** What is being done, such as `random_forest`. */
  task: string;
  unit: "tree" | "step" | "feature" | "model";
  done: number;
  /** Absent when the work goes on until it converges. */
  total?: number;
}

/** Lets the event loop turn, so that output is sent and an interrupt is heard. */
export async function pause({ signal }: Control): Promise<void> {
  await nextTurn();
  signal?.throwIfAborted();
}
