import type { Job } from "../bundle/model.js";
import type { StoredRun } from "../history/read.js";
import { withDescendants } from "./order.js";
import type { Skip } from "./plan.js";

/** What a repair leaves alone: what the run never selected, and what succeeded with nothing unfinished upstream. */
export function findRepairSkips(job: Job, run: StoredRun): Map<string, Skip> {
  const skips = new Map<string, Skip>();
  const ended = new Map(
    run.events.filter((event) => event.event === "task_finished").map((event) => [event.task, event]),
  );
  const isLeftOut = (key: string) => ended.get(key)?.state === "SKIPPED" && !ended.get(key)?.stands_as;
  const isDone = (key: string) => ["SUCCESS", "EXCLUDED", "SKIPPED"].includes(ended.get(key)?.state ?? "");
  const again = withDescendants(
    job.tasks,
    job.tasks.map(({ key }) => key).filter((key) => !isDone(key)),
  );
  for (const { key } of job.tasks) {
    const finished = ended.get(key);
    if (!finished || (again.has(key) && !isLeftOut(key))) continue;
    const { state, values, outcome, reason = "", stands_as } = finished;
    if (state === "SUCCESS")
      skips.set(key, { reason: `succeeded in run ${run.progress.id}`, standsAs: state, values, outcome });
    else skips.set(key, { reason, standsAs: state === "EXCLUDED" ? state : stands_as, values, outcome });
  }
  return skips;
}
