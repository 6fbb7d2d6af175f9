// The one stream that a run emits. Terminal progress, `-o json`, run history and the editor all read it.
import type { Failure } from "../../kernels/protocol.js";
import type { Activity } from "../../lakehouse/activity.js";
import type { Json } from "../../lakehouse/values.js";
import type { Job, Parameters } from "../bundle/model.js";
import type { JobGraph } from "../plan/graph.js";
import type { RunIdentity } from "../plan/references.js";

/** The version of the events as they are stored in `runs/<run_id>/events.ndjson`. */
export const RUN_FORMAT = 1;

export type TaskState =
  "SUCCESS" | "FAILED" | "TIMEDOUT" | "CANCELED" | "UPSTREAM_FAILED" | "EXCLUDED" | "SKIPPED";

export type RunResult = "SUCCESS" | "SUCCESS_WITH_FAILURES" | "FAILED" | "TIMEDOUT" | "CANCELED";

export interface RunStarted {
  event: "run_started";
  format: number;
  run_id: string;
  job: string;
  target?: string;
  /** The run that this one repairs. */
  repairs?: string;
  parameters: Record<string, string>;
  graph: JobGraph;
  /** The tasks that this run is to execute. */
  selected: string[];
  pid: number;
  invocation: Invocation;
}

/** What a repair needs to start the run again. */
export interface Invocation {
  identity: RunIdentity;
  parameters: Parameters;
  vars: Record<string, string>;
  args: string[];
  engine?: string;
  /** For a run of one notebook, the job that was made up for it. */
  job?: Job;
}

export interface TaskStarted {
  event: "task_started";
  /** An iteration of a for-each task is `key[0]`, and a task of a called job is `key/inner`. */
  task: string;
  /** From 1. */
  attempt: number;
}

export interface CellStarted {
  event: "cell_started";
  task: string;
  /** From 0. */
  cell: number;
  cells: number;
  title?: string;
}

export interface TaskOutput {
  event: "task_output";
  task: string;
  stream: "stdout" | "stderr";
  text: string;
}

export interface TaskActivity {
  event: "task_activity";
  task: string;
  activity: Activity;
}

export interface TaskRetrying {
  event: "task_retrying";
  task: string;
  failure: Failure;
  delay_ms: number;
}

export interface TaskFinished {
  event: "task_finished";
  task: string;
  state: TaskState;
  duration_ms: number;
  /** Rows written to tables and volumes. */
  rows: number;
  /** Why the task did not run. */
  reason?: string;
  /** How a skipped task ended before, where this run builds on that. */
  stands_as?: "SUCCESS" | "EXCLUDED";
  failure?: Failure;
  traceback?: string[];
  values?: Record<string, Json>;
  /** Of a condition task. */
  outcome?: "true" | "false";
  /** The executed notebook with its outputs, as an `.ipynb` file in the run's folder. */
  notebook?: string;
}

export interface RunFinished {
  event: "run_finished";
  run_id: string;
  result: RunResult;
  tasks: Record<string, TaskState>;
}

export type TaskEvent = TaskStarted | CellStarted | TaskOutput | TaskActivity | TaskRetrying | TaskFinished;

/** Every event but `run_finished` carries its ISO 8601 time. */
export type RunEvent = ((RunStarted | TaskEvent) & { time: string }) | RunFinished;
