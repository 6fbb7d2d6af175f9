import { countOf } from "../../kernels/display/count.js";
import type { Job, Trigger } from "../bundle/model.js";
import type { RunIdentity } from "../plan/references.js";
import { findNew, listFolder, locateFolder } from "./arrivals.js";
import { keyOf, periodOf, TriggerMemory } from "./memory.js";

/** A file that has not changed for this long is taken to be whole. */
const MIN_QUIET_SECONDS = 3;

export interface Firing {
  job: Job;
  identity: Pick<RunIdentity, "trigger" | "location">;
  cause: string;
}

export interface WatcherOptions {
  warehouse: string;
  target: string;
  /** Whether the job is at its `max_concurrent_runs`. */
  isBusy: (job: Job) => boolean;
  start: (firing: Firing) => void;
  log: (message: string) => void;
}

/**
 * Decides when jobs run. A firing is stored before its run starts, so no restart repeats it. Times that were
 * missed, while the machine slept or nothing watched, make one run between them.
 */
export class Watcher {
  private readonly memory: TriggerMemory;
  /** The new files of each trigger as they were last seen, and since when they have looked so. */
  private readonly growing = new Map<string, { files: string; since: number }>();

  constructor(private readonly options: WatcherOptions) {
    this.memory = new TriggerMemory(options.warehouse, options.target);
  }

  tick(jobs: Job[], now: number): void {
    const active = jobs.flatMap((job) =>
      job.triggers
        .filter(({ paused }) => !paused)
        .map((trigger) => ({ job, trigger, key: keyOf(job, trigger) })),
    );
    this.memory.forgetTimesBut(active.map(({ key }) => key));
    for (const { job, trigger, key } of active) {
      if (trigger.kind === "file_arrival") this.checkFiles(job, trigger, key, now);
      else this.checkTime(job, trigger, key, now);
    }
  }

  private checkTime(
    job: Job,
    trigger: Exclude<Trigger, { kind: "file_arrival" }>,
    key: string,
    now: number,
  ): void {
    if (!this.memory.get(key)) this.memory.set(key, { since: now });
    const due = this.memory.maybeNext(job, trigger, now);
    if (due === undefined || due > now) return;
    const isBusy = this.options.isBusy(job);
    if (isBusy && job.queues) return;
    this.memory.set(key, {
      since: trigger.kind === "periodic" ? now - ((now - due) % periodOf(trigger)) : now,
    });
    const cause = `due at ${new Date(due).toISOString()}`;
    if (isBusy) this.options.log(`${job.key} was ${cause}, and is skipped because it is still running.`);
    else this.options.start({ job, identity: { trigger: "periodic" }, cause });
  }

  private checkFiles(
    job: Job,
    trigger: Extract<Trigger, { kind: "file_arrival" }>,
    key: string,
    now: number,
  ): void {
    const { since = 0, files: handled = {} } = this.memory.get(key) ?? {};
    const location = locateFolder(trigger.folder, job, this.options.warehouse);
    const listing = listFolder(location);
    // A file that has left is forgotten, so that it is new if it comes again.
    const staying = Object.entries(handled).filter(([name]) => Object.hasOwn(listing, name));
    if (staying.length < Object.keys(handled).length)
      this.memory.set(key, { since, files: Object.fromEntries(staying) });

    const fresh = findNew(listing, handled);
    const files = JSON.stringify(fresh);
    const seen = this.growing.get(key);
    if (seen?.files !== files) return void this.growing.set(key, { files, since: now });
    const count = Object.keys(fresh).length;
    const isQuiet = now - seen.since >= Math.max(trigger.quietSeconds, MIN_QUIET_SECONDS) * 1000;
    if (count === 0 || !isQuiet || now - since < trigger.gapSeconds * 1000 || this.options.isBusy(job))
      return;
    this.memory.set(key, { since: now, files: listing });
    this.options.start({
      job,
      identity: { trigger: "file_arrival", location },
      cause: `${countOf(count, "new file")} in ${location}`,
    });
  }
}
