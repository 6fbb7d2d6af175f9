// How the editor and the report put a run into words.
import { countOf } from "../../kernels/display/count.js";
import type { RunProgress, TaskProgress } from "./progress.js";

export type State = TaskProgress["state"] | RunProgress["state"];

export const STATE_LABELS: Record<State, string> = {
  PENDING: "Waiting",
  RUNNING: "Running",
  SUCCESS: "Succeeded",
  SUCCESS_WITH_FAILURES: "Succeeded with failures",
  FAILED: "Failed",
  TIMEDOUT: "Timed out",
  CANCELED: "Canceled",
  UPSTREAM_FAILED: "Upstream failed",
  EXCLUDED: "Excluded",
  SKIPPED: "Skipped",
  ABANDONED: "Process died",
};

export function formatElapsed(milliseconds: number): string {
  if (milliseconds < 59_950) return `${(Math.max(0, milliseconds) / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Such as `1.2 s · 10,000 rows`. */
export function describeWork(task: TaskProgress, now = Date.now()): string {
  const running = task.state === "RUNNING" && task.startedAt ? now - Date.parse(task.startedAt) : undefined;
  const elapsed = task.durationMs ?? running;
  const time = elapsed === undefined ? [] : [formatElapsed(elapsed)];
  return [...time, ...(task.rows > 0 ? [countOf(task.rows, "row")] : [])].join(" · ");
}

/** Whether `bundle repair` has something to do. */
export function needsRepair({ state }: Pick<RunProgress, "state">): boolean {
  return state !== "RUNNING" && state !== "SUCCESS";
}
