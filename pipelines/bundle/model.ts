// A loaded bundle as plain data. Paths are absolute, and only `{{…}}` references are left to resolve.
import type { Place } from "../../lakehouse/error.js";
import type { Layer } from "../plan/graph.js";

export interface Bundle {
  name: string;
  file: string;
  root: string;
  /** The bundle file and those that it includes. */
  files: string[];
  target: string;
  targets: string[];
  /** The variables whose values are text. */
  variables: Record<string, string>;
  warehouse?: string;
  engine?: string;
  memory?: string;
  jobs: Job[];
}

export interface Job {
  key: string;
  name: string;
  description?: string;
  place: Place;
  parameters: Parameters;
  /** Every task stands after those it depends on. */
  tasks: Task[];
  /** 0 is no limit. */
  timeoutSeconds: number;
  maxConcurrentRuns: number;
  queues: boolean;
  triggers: Trigger[];
}

export type Parameters = Record<string, Parameter>;

export interface Parameter {
  value: string;
  /** The folder that the value starts from, if it is a relative path. */
  base: string;
}

export interface Task {
  key: string;
  description?: string;
  layer?: Layer;
  place: Place;
  dependsOn: Dependency[];
  runIf: RunIf;
  disabled: boolean;
  /** -1 is no limit. */
  maxRetries: number;
  retryIntervalMs: number;
  retriesOnTimeout: boolean;
  timeoutSeconds: number;
  action: Action;
}

export interface Dependency {
  key: string;
  outcome?: Outcome;
}

export type Outcome = "true" | "false";

export type Action = NotebookAction | ConditionAction | ForEachAction | RunJobAction | UnsupportedAction;

/** A SQL file runs as a notebook of SQL cells. */
export interface NotebookAction {
  kind: "notebook";
  type: "notebook_task" | "sql_task";
  file: string;
  parameters: Parameters;
  kernel?: string;
}

export interface ConditionAction {
  kind: "condition";
  type: "condition_task";
  op: (typeof CONDITION_OPERATORS)[number];
  left: string;
  right: string;
}

export interface ForEachAction {
  kind: "for_each";
  type: "for_each_task";
  inputs: string;
  concurrency: number;
  task: Task;
}

export interface RunJobAction {
  kind: "run_job";
  type: "run_job_task";
  job: string;
  parameters: Parameters;
}

export interface UnsupportedAction {
  kind: "unsupported";
  type: string;
  /** Ends the sentence "The task cannot run here: …". */
  reason: string;
}

export type Trigger = { place: Place; paused: boolean } & (
  | { kind: "schedule"; cron: string; zone: string }
  | { kind: "periodic"; interval: number; unit: keyof typeof PERIOD_SECONDS }
  | { kind: "file_arrival"; folder: Parameter; quietSeconds: number; gapSeconds: number }
);

export const RUN_IFS = [
  "ALL_SUCCESS",
  "AT_LEAST_ONE_SUCCESS",
  "NONE_FAILED",
  "ALL_DONE",
  "AT_LEAST_ONE_FAILED",
  "ALL_FAILED",
] as const;

export type RunIf = (typeof RUN_IFS)[number];

export const CONDITION_OPERATORS = [
  "EQUAL_TO",
  "NOT_EQUAL",
  "GREATER_THAN",
  "GREATER_THAN_OR_EQUAL",
  "LESS_THAN",
  "LESS_THAN_OR_EQUAL",
] as const;

export const PERIOD_SECONDS = { SECONDS: 1, MINUTES: 60, HOURS: 3600, DAYS: 86_400, WEEKS: 604_800 };

export const TASK_DEFAULTS = {
  dependsOn: [],
  runIf: "ALL_SUCCESS",
  disabled: false,
  maxRetries: 0,
  retryIntervalMs: 0,
  retriesOnTimeout: false,
  timeoutSeconds: 0,
} satisfies Partial<Task>;

export const JOB_DEFAULTS = {
  timeoutSeconds: 0,
  maxConcurrentRuns: 1,
  queues: false,
  triggers: [],
} satisfies Partial<Job>;

/** What a task does in the end: its own action, or that of the task that it repeats. */
export function innerAction({ action }: Task): Action {
  return action.kind === "for_each" ? action.task.action : action;
}

export function toParameters(values: Record<string, string>, baseOf: (name: string) => string): Parameters {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, { value, base: baseOf(name) }]),
  );
}

export function valuesOf(parameters: Parameters): Record<string, string> {
  return Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
}
