import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { AssayError } from "../../lakehouse/error.js";
import { RUN_FORMAT, type RunEvent, type RunStarted } from "../run/events.js";
import { abandon, applyEvent, durationOf, type RunProgress, startProgress } from "../run/progress.js";
import { EVENTS_FILE, OWNER_FILE, runsFolder } from "./folder.js";
import { listNumbered } from "./numbered.js";
import { maybeLiveOwner } from "./owner.js";
import { checkFormat } from "./stored.js";

export interface StoredRun {
  folder: string;
  started: RunStarted;
  events: RunEvent[];
  progress: RunProgress;
}

/** An item of what `bundle runs -o json` prints. */
export interface RunSummary {
  run_id: string;
  job: string;
  target?: string;
  state: RunProgress["state"];
  started_at: string;
  duration_ms: number;
  trigger: string;
  repairs?: string;
  parameters: Record<string, string>;
  folder: string;
}

/** Newest first. */
export function listRunIds(warehouse: string): string[] {
  const folder = runsFolder(warehouse);
  return listNumbered(folder)
    .filter((id) => existsSync(join(folder, id, EVENTS_FILE)))
    .reverse();
}

/** The run with this id, or the last one. */
export function readRun(warehouse: string, wanted?: string): StoredRun {
  const id = wanted ?? listRunIds(warehouse)[0];
  if (id === undefined)
    throw new AssayError(`Nothing has run yet in ${warehouse}. Start with \`bundle run\`.`);
  const folder = join(runsFolder(warehouse), id);
  const file = join(folder, EVENTS_FILE);
  if (!/^\d+$/.test(id) || !existsSync(file))
    throw new AssayError(`There is no run "${id}". \`bundle runs\` lists them.`);
  // The owner comes first: a run that ends between the two reads then has its last event.
  const isAlive = maybeLiveOwner(join(folder, OWNER_FILE)) !== undefined;
  const events = readEvents(file);
  const [started] = events;
  if (started?.event !== "run_started")
    throw new AssayError(`${file} is damaged: it does not say how the run started.`);
  const progress = startProgress(started);
  for (const event of events) applyEvent(progress, event);
  if (progress.state === "RUNNING" && !isAlive) abandon(progress);
  return { folder, started, events, progress };
}

/** A last line without its end is still being written, or was when the process died. */
function readEvents(file: string): RunEvent[] {
  const lines = readFileSync(file, "utf8").split("\n").slice(0, -1);
  return lines.map((line, i) => {
    let event: RunEvent & { format?: unknown };
    try {
      event = JSON.parse(line) as RunEvent;
    } catch (cause) {
      throw new AssayError(`${file}:${i + 1}: this line is damaged.`, { cause });
    }
    if (i === 0) checkFormat(file, event.format, RUN_FORMAT);
    return event;
  });
}

export function toSummary({ folder, started, progress }: StoredRun): RunSummary {
  const { id, job, target, state, startedAt, repairs, parameters } = progress;
  const duration_ms = state === "RUNNING" ? Date.now() - Date.parse(startedAt) : durationOf(progress);
  return {
    run_id: id,
    job,
    target,
    state,
    started_at: startedAt,
    duration_ms,
    trigger: started.invocation.identity.trigger,
    repairs,
    parameters,
    folder,
  };
}
