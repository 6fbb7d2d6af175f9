// A stored run, cut down to what the editor and the report draw. It needs nothing of Node, so pages use it too.
import type { Failure } from "../../kernels/protocol.js";
import type { Activity, TableWritten } from "../../lakehouse/activity.js";
import type { RunSummary, StoredRun, StoredTask } from "../history/read.js";
import type { JobGraph } from "../plan/graph.js";
import type { CellStarted } from "./events.js";

export interface TaskProgress {
  key: string;
  state: StoredTask["state"];
  attempts: number;
  startedAt?: string;
  durationMs?: number;
  /** The cell that it has reached. */
  cell?: Pick<CellStarted, "cell" | "cells" | "title">;
  rows: number;
  activity: Activity[];
  reason?: string;
  failure?: Failure;
  /** The executed notebook's file, in the run's folder. */
  notebook?: string;
}

export interface RunProgress extends Pick<RunSummary, "job" | "target" | "state" | "parameters" | "repairs"> {
  id: string;
  graph: JobGraph;
  startedAt: string;
  durationMs: number;
  tasks: TaskProgress[];
}

export function toProgress(run: StoredRun): RunProgress {
  const { run_id: id, job, target, state, parameters, repairs, started, events } = run;
  const cells = new Map(events.flatMap((event) => (event.event === "cell_started" ? [[event.task, event]] : [])));
  const tasks = run.tasks.map(({ key, state, attempts, started_at, activity, finished }): TaskProgress => {
    const isLeftOut = state === "PENDING" && !started.selected.includes(key);
    return {
      key,
      state: isLeftOut ? "SKIPPED" : state,
      attempts,
      startedAt: started_at,
      durationMs: started_at === undefined ? undefined : finished?.duration_ms,
      cell: cells.get(key),
      rows: finished?.rows ?? activity.reduce((sum, item) => sum + ("rows" in item ? item.rows : 0), 0),
      activity: activity.filter(({ kind }) => kind === "table_written" || kind === "warning"),
      reason: finished?.reason,
      failure: finished?.failure,
      notebook: finished?.notebook,
    };
  });
  return { id, job, target, state, parameters, repairs, graph: started.graph, startedAt: run.started_at, durationMs: run.duration_ms, tasks };
}

export function tablesWritten({ activity }: TaskProgress): TableWritten[] {
  return activity.filter((item) => item.kind === "table_written");
}
