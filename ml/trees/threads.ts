import { on } from "node:events";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { type Control, pause } from "../control.js";
import { type Job, runLane, type Step } from "./jobs.js";
import type { Tree } from "./tree.js";

/** A thread with fewer rows than this takes longer to start than it saves. */
const MIN_LANE_ROWS = 20_000;

export function countLanes(rows: number, { threads = availableParallelism() }: Control): number {
  return Math.max(1, Math.min(threads, Math.floor(rows / MIN_LANE_ROWS)));
}

/** One lane runs on this thread, pausing after each step. More run on a worker each. */
export async function runJob(
  job: Job,
  lanes: number,
  control: Control,
  onTree?: (index: number, tree: Tree) => void,
): Promise<void> {
  control.signal?.throwIfAborted();
  if (lanes === 1) {
    for (const step of runLane(job, { index: 0, count: 1 })) {
      if (step) onTree?.(...step);
      await pause(control);
    }
    return;
  }
  const script = createRequire(import.meta.url).resolve("#tree-worker");
  const workers = Array.from(
    { length: lanes },
    (_, index) => new Worker(script, { workerData: { job, lane: { index, count: lanes } }, execArgv: [] }),
  );
  try {
    await Promise.all(
      workers.map(async (worker) => {
        for await (const [step] of on(worker, "message", { signal: control.signal, close: ["exit"] })) {
          onTree?.(...(step as NonNullable<Step>));
        }
      }),
    );
  } catch (error) {
    control.signal?.throwIfAborted();
    throw error;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
