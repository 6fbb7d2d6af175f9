import { join } from "node:path";
import { type Job, PERIOD_SECONDS, type Trigger } from "../bundle/model.js";
import { deploymentsFolder } from "../deploy/deployment.js";
import { maybeReadStored, writeStored } from "../history/stored.js";
import type { Listing } from "./arrivals.js";
import { parseSchedule } from "./schedule.js";

const FORMAT = 1;

interface Stored {
  format: typeof FORMAT;
  triggers: Record<string, TriggerState>;
}

interface TriggerState {
  /** All that was due up to this time, in milliseconds since 1970, has been dealt with. */
  since: number;
  files?: Listing;
}

/** What a target's triggers have fired for. It outlives deployments and restarts. */
export class TriggerMemory {
  private readonly file: string;
  private triggers: Stored["triggers"];

  constructor(warehouse: string, target: string) {
    this.file = join(deploymentsFolder(warehouse, target), "triggers.json");
    this.triggers = maybeReadStored<Stored>(this.file, FORMAT)?.triggers ?? {};
  }

  get(key: string): TriggerState | undefined {
    return this.triggers[key];
  }

  set(key: string, state: TriggerState): void {
    this.store({ ...this.triggers, [key]: state });
  }

  /** A schedule that was paused or removed owes nothing when it comes back, but a folder's files stay handled. */
  forgetTimesBut(keys: string[]): void {
    const kept = Object.entries(this.triggers).filter(([key, { files }]) => files ?? keys.includes(key));
    if (kept.length < Object.keys(this.triggers).length) this.store(Object.fromEntries(kept));
  }

  /** When a timed trigger fires next. */
  maybeNext(job: Job, trigger: Trigger, now: number): number | undefined {
    const since = this.get(keyOf(job, trigger))?.since ?? now;
    if (trigger.kind === "periodic") return since + periodOf(trigger);
    return trigger.kind === "schedule"
      ? parseSchedule(trigger.cron, trigger.zone)(new Date(since))?.getTime()
      : undefined;
  }

  private store(triggers: Stored["triggers"]): void {
    const stored: Stored = { format: FORMAT, triggers };
    writeStored(this.file, stored);
    this.triggers = triggers;
  }
}

export function periodOf({ interval, unit }: Extract<Trigger, { kind: "periodic" }>): number {
  return interval * PERIOD_SECONDS[unit] * 1000;
}

export function keyOf(job: Job, trigger: Trigger): string {
  if (trigger.kind === "schedule") return `${job.key}: ${trigger.cron} ${trigger.zone}`;
  return `${job.key}: ${trigger.kind === "periodic" ? `${trigger.interval} ${trigger.unit}` : trigger.folder.value}`;
}
