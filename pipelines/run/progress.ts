// A run's events, folded into where each task stands. It needs nothing of Node, so pages can use it too.
import type { Failure } from "../../kernels/protocol.js";
import type { Activity, TableWritten } from "../../lakehouse/activity.js";
import type { JobGraph } from "../plan/graph.js";
import type { CellStarted, RunEvent, RunResult, RunStarted, TaskEvent, TaskState } from "./events.js";

export interface TaskProgress {
  key: string;
  /** A task is `ABANDONED` when the process of its run died under it. */
  state: TaskState | "PENDING" | "RUNNING" | "ABANDONED";
  attempt: number;
  startedAt?: string;
  durationMs?: number;
  cell?: Pick<CellStarted, "cell" | "cells" | "title">;
  rows: number;
  activity: Activity[];
  reason?: string;
  failure?: Failure;
  notebook?: string;
}

export interface RunProgress {
  id: string;
  job: string;
  target?: string;
  repairs?: string;
  parameters: Record<string, string>;
  graph: JobGraph;
  state: RunResult | "RUNNING" | "ABANDONED";
  startedAt: string;
  /** The time of the latest event. */
  updatedAt: string;
  /** The graph's tasks, then iterations and the tasks of called jobs as they start. */
  tasks: TaskProgress[];
}

export function startProgress(event: RunStarted & { time: string }): RunProgress {
  const { run_id: id, job, target, repairs, parameters, graph, selected, time } = event;
  const tasks = graph.tasks.map(({ key }) => newTask(key, selected.includes(key) ? "PENDING" : "SKIPPED"));
  return {
    id,
    job,
    target,
    repairs,
    parameters,
    graph,
    state: "RUNNING",
    startedAt: time,
    updatedAt: time,
    tasks,
  };
}

export function applyEvent(run: RunProgress, event: RunEvent): void {
  if (event.event === "run_finished") run.state = event.result;
  if (!("task" in event)) return;
  run.updatedAt = event.time;
  const known = run.tasks.find(({ key }) => key === event.task);
  const task = known ?? newTask(event.task, "PENDING");
  if (!known) run.tasks.push(task);
  Object.assign(task, toChange(task, event));
}

/** Ends a run whose process died. */
export function abandon(run: RunProgress): void {
  run.state = "ABANDONED";
  for (const task of run.tasks) {
    if (task.state === "RUNNING" || task.state === "PENDING") task.state = "ABANDONED";
  }
}

/** Whether a key names this task, one of its iterations, or a task of the job that it calls. */
export function isPartOf(key: string, task: string): boolean {
  return key === task || key.startsWith(`${task}[`) || key.startsWith(`${task}/`);
}

export function tablesWritten({ activity }: TaskProgress): TableWritten[] {
  return activity.filter((item) => item.kind === "table_written");
}

export function durationOf({ startedAt, updatedAt }: RunProgress): number {
  return Date.parse(updatedAt) - Date.parse(startedAt);
}

function newTask(key: string, state: TaskProgress["state"]): TaskProgress {
  return { key, state, attempt: 0, rows: 0, activity: [] };
}

function toChange(task: TaskProgress, event: TaskEvent & { time: string }): Partial<TaskProgress> {
  switch (event.event) {
    case "task_started":
      return {
        ...newTask(task.key, "RUNNING"),
        attempt: event.attempt,
        startedAt: task.startedAt ?? event.time,
      };
    case "cell_started":
      return { cell: { cell: event.cell, cells: event.cells, title: event.title } };
    case "task_activity": {
      const rows = "rows" in event.activity ? event.activity.rows : 0;
      return { activity: [...task.activity, event.activity], rows: task.rows + rows };
    }
    case "task_finished": {
      const { state, duration_ms, rows, reason, failure, notebook } = event;
      return { state, durationMs: task.startedAt ? duration_ms : undefined, rows, reason, failure, notebook };
    }
    default:
      return {};
  }
}
