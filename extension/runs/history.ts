import { statSync } from "node:fs";
import { join } from "node:path";
import { type Disposable, EventEmitter, window } from "vscode";
import { AssayError } from "../../lakehouse/error.js";
import { EVENTS_FILE, OWNER_FILE, runsFolder } from "../../pipelines/history/folder.js";
import { listNumbered } from "../../pipelines/history/numbered.js";
import { maybeLiveOwner } from "../../pipelines/history/owner.js";
import { readRun, type StoredRun } from "../../pipelines/history/read.js";
import type { RunProgress, TaskProgress } from "../../pipelines/run/progress.js";
import { STATE_LABELS } from "../../pipelines/run/wording.js";
import type { Project } from "../project/project.js";

const MAX_RUNS = 50;
/** File watchers miss a warehouse that lies outside the workspace or does not exist yet, so this one looks. */
const POLL_MS = 300;

/** The warehouse's latest runs, whoever started them, kept up to date. */
export class RunHistory implements Disposable {
  /** The newest first. */
  runs: RunProgress[] = [];
  /** By the state of the run's files when it was read. A run that could not be read has no value. */
  private known = new Map<string, RunProgress | undefined>();
  private readonly changed = new EventEmitter<void>();
  private readonly ended = new EventEmitter<RunProgress>();
  readonly onDidChange = this.changed.event;
  readonly onDidEnd = this.ended.event;
  private readonly timer = setInterval(() => this.refresh(), POLL_MS);

  constructor(private readonly project: Project) {}

  /** A job's runs on the current target. */
  runsOf(job: string): RunProgress[] {
    return this.runs.filter((run) => run.job === job && run.target === this.project.bundle?.target);
  }

  /** Where each task stands in the latest run that did not skip it. */
  latestTasks(job: string): (TaskProgress & { run: string })[] {
    const tasks = this.runsOf(job).flatMap(({ id, tasks }) => tasks.map((task) => ({ ...task, run: id })));
    const executed = tasks.filter(({ state }) => state !== "SKIPPED");
    return [...new Map(executed.reverse().map((task) => [task.key, task])).values()];
  }

  /** All that is stored of a run. */
  read(id: string): StoredRun {
    return readRun(this.project.warehouse ?? "", id);
  }

  find(id: string): RunProgress {
    return this.read(id).progress;
  }

  /** The run that was named, or the only one that fits, or the one that the user picks. */
  async maybeRun(
    { run, job }: { run?: string; job?: string },
    kind: string,
    fits: (run: RunProgress) => boolean,
  ): Promise<RunProgress | undefined> {
    this.refresh();
    if (run !== undefined) return this.find(run);
    const runs = (job === undefined ? this.runs : this.runsOf(job)).filter(fits);
    if (runs.length === 0) throw new AssayError(`There is no ${kind}.`);
    if (runs.length === 1 || job !== undefined) return runs[0];
    const items = runs.map((run) => ({
      label: run.job,
      description: `Run ${run.id} · ${STATE_LABELS[run.state]}`,
      run,
    }));
    return (await window.showQuickPick(items, { title: "Run" }))?.run;
  }

  refresh(): void {
    const { warehouse } = this.project;
    const ids = warehouse === undefined ? [] : listNumbered(runsFolder(warehouse)).slice(-MAX_RUNS).reverse();
    const stamps = ids.map((id) => ({ id, stamp: stampOf(join(runsFolder(warehouse ?? ""), id)) }));
    const before = this.known;
    if (stamps.length === before.size && stamps.every(({ stamp }) => before.has(stamp))) return;

    this.known = new Map(
      stamps.map(({ id, stamp }) => [stamp, before.has(stamp) ? before.get(stamp) : this.maybeFind(id)]),
    );
    this.runs = [...this.known.values()].filter((run) => run !== undefined);
    for (const [stamp, run] of this.known)
      if (run && run.state !== "RUNNING" && !before.has(stamp)) this.ended.fire(run);
    this.changed.fire();
  }

  dispose(): void {
    clearInterval(this.timer);
  }

  private maybeFind(id: string): RunProgress | undefined {
    try {
      return this.find(id);
    } catch {
      return undefined; // It has no events yet, or is damaged, which `bundle runs` reports.
    }
  }
}

function stampOf(folder: string): string {
  const events = statSync(join(folder, EVENTS_FILE), { throwIfNoEntry: false });
  return [folder, events?.size, events?.mtimeMs, maybeLiveOwner(join(folder, OWNER_FILE))?.pid].join();
}
