import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { AssayError } from "../../lakehouse/error.js";
import type { Job } from "../bundle/model.js";
import { OWNER_FILE, type RunFolder, runsFolder } from "./folder.js";
import { listNumbered } from "./numbered.js";
import { maybeLiveOwner, type Owner } from "./owner.js";

const POLL_MS = 250;

/** The ids of a job's runs whose processes are alive, oldest first. */
export function findLiveRuns(warehouse: string, { job, target }: Pick<Owner, "job" | "target">): string[] {
  return listNumbered(runsFolder(warehouse)).filter((id) => {
    const owner = maybeLiveOwner(join(runsFolder(warehouse), id, OWNER_FILE));
    return owner !== undefined && owner.job === job && owner.target === target;
  });
}

/** Holds a run to `max_concurrent_runs`. Run ids are tickets: a run yields only to lower ones, so there is no tie. */
export async function admit(
  folder: RunFolder,
  job: Job,
  signal: AbortSignal,
  onQueued?: (ahead: string[]) => void,
): Promise<void> {
  const limit = job.maxConcurrentRuns;
  if (limit === 0) throw new AssayError(`The job "${job.key}" has max_concurrent_runs: 0, so it never runs.`);
  for (let asked = 0; ; asked++) {
    const ahead = findLiveRuns(folder.warehouse, folder.about).filter((id) => Number(id) < Number(folder.id));
    if (ahead.length < limit) return;
    if (!job.queues) {
      const advice = `Wait for it, stop it with \`bundle cancel ${ahead[0] ?? ""}\`, or give the job "queue: { enabled: true }".`;
      throw new AssayError(
        `The job "${job.key}" is already running (run ${ahead.join(", ")}), and its max_concurrent_runs is ${limit}. ${advice}`,
      );
    }
    if (asked === 0) onQueued?.(ahead);
    await sleep(POLL_MS);
    if (signal.aborted) throw new AssayError("The run was canceled while it waited for its turn.");
  }
}
