// `{{…}}` references, which get their values while a job runs.
import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import type { Json } from "../../lakehouse/values.js";
import type { Job, Parameters } from "../bundle/model.js";
import type { TaskState } from "../run/events.js";

/** What a run is known by. A repair keeps that of the run it repairs, so dates and paths made from it hold. */
export interface RunIdentity {
  runId: string;
  startTime: string;
  trigger: "one_time" | "periodic" | "file_arrival" | "run_job_task";
  /** The folder in which files arrived. */
  location?: string;
  repairCount: number;
}

export interface Scope {
  job: Pick<Job, "key" | "name">;
  identity: RunIdentity;
  parameters: Parameters;
  task?: { key: string; attempt: number; file?: string };
  /** The tasks that have ended. */
  upstream?: ReadonlyMap<string, { state: TaskState; values?: Record<string, Json> }>;
  input?: Json;
}

export type Reference =
  | { kind: "fact"; read: (scope: Scope) => string | number | boolean }
  | { kind: "parameter"; name: string }
  | { kind: "input"; path: string[] }
  | { kind: "value"; task: string; name: string }
  | { kind: "state"; task: string };

const TIME_PARTS: Record<string, (time: Date) => string | number | boolean> = {
  iso_date: (time) => time.toISOString().slice(0, 10),
  iso_datetime: (time) => time.toISOString(),
  iso_weekday: (time) => time.getUTCDay() || 7,
  is_weekday: (time) => time.getUTCDay() % 6 !== 0,
  year: (time) => time.getUTCFullYear(),
  month: (time) => time.getUTCMonth() + 1,
  day: (time) => time.getUTCDate(),
  hour: (time) => time.getUTCHours(),
  minute: (time) => time.getUTCMinutes(),
  second: (time) => time.getUTCSeconds(),
  timestamp_ms: (time) => time.getTime(),
};

const FACTS = new Map<string, (scope: Scope) => string | number | boolean>([
  ["job.id", ({ job }) => job.key],
  ["job.name", ({ job }) => job.name],
  ["job.run_id", ({ identity }) => identity.runId],
  ["job.repair_count", ({ identity }) => identity.repairCount],
  ["job.trigger.type", ({ identity }) => identity.trigger],
  ["job.trigger.file_arrival.location", ({ identity }) => identity.location ?? ""],
  ["task.name", ({ task }) => task?.key ?? ""],
  ["task.run_id", ({ identity, task }) => `${identity.runId}-${task?.key ?? ""}`],
  ["task.execution_count", ({ task }) => task?.attempt ?? 1],
  ["task.notebook_path", ({ task }) => task?.file ?? ""],
  ["workspace.id", () => "local"],
  ["workspace.url", () => "localhost"],
  ...["job.start_time", "job.trigger.time"].flatMap((prefix) =>
    Object.entries(TIME_PARTS).map(
      ([part, read]) =>
        [`${prefix}.${part}`, ({ identity }: Scope) => read(new Date(identity.startTime))] as const,
    ),
  ),
]);

/** Double braces around anything else are the user's own text. */
const referencePattern = /\{\{\s*((?:jobs?|tasks?|workspace)\.[^{}]*?|input(?:\.[^{}]*?)?)\s*\}\}/g;

export function findReferences(text: string): string[] {
  return [...text.matchAll(referencePattern)].map(([, reference = ""]) => reference);
}

export function parseReference(text: string): Reference {
  const read = FACTS.get(text);
  if (read) return { kind: "fact", read };
  const [root, ...path] = [...text.matchAll(/`([^`]*)`|[^.]+/g)].map(([bare, quoted]) => quoted ?? bare);
  const [first = "", second, ...rest] = path;
  if (root === "input") return { kind: "input", path };
  if (root === "job" && first === "parameters" && second)
    return { kind: "parameter", name: path.slice(1).join(".") };
  if (root === "tasks" && second === "values" && rest.length > 0)
    return { kind: "value", task: first, name: rest.join(".") };
  if (root === "tasks" && second === "result_state") return { kind: "state", task: first };
  const likely = [
    ...FACTS.keys(),
    `job.parameters.${path.at(-1) ?? ""}`,
    `tasks.${first}.values.${path.at(-1) ?? ""}`,
  ];
  throw new AssayError(`{{${text}}} is not a reference that Assay knows.${didYouMean(text, likely)}`);
}

/** Replaces each reference, once: a value that looks like a reference stays as it is. */
export function resolveText(text: string, scope: Scope): string {
  return text.replace(referencePattern, (_, reference: string) => {
    const value = valueOf(reference, scope);
    return typeof value === "string" ? value : JSON.stringify(value);
  });
}

export function resolveParameters(parameters: Parameters, scope: Scope): Parameters {
  const entries = Object.entries(parameters).map(([name, { value, base }]) => {
    // A path that is passed on whole still starts from where it was typed.
    const [, passed = ""] = /^\{\{\s*job\.parameters\.([^{}\s]+)\s*\}\}$/.exec(value) ?? [];
    return [
      name,
      { value: resolveText(value, scope), base: scope.parameters[passed]?.base ?? base },
    ] as const;
  });
  return Object.fromEntries(entries);
}

function valueOf(text: string, scope: Scope): Json {
  const reference = parseReference(text);
  const pick = (from: Json | undefined, name: string, owner: string): Json => {
    const fields = new Map<string, Json>(
      typeof from === "object" && from !== null ? Object.entries(from) : [],
    );
    const value = fields.get(name);
    if (value !== undefined) return value;
    throw new AssayError(`{{${text}}} has no value: ${owner} "${name}".${didYouMean(name, fields.keys())}`);
  };
  switch (reference.kind) {
    case "fact":
      return reference.read(scope);
    case "parameter":
      return scope.parameters[reference.name]?.value ?? pick({}, reference.name, "the job has no parameter");
    case "input":
      if (scope.input === undefined) return `{{${text}}}`;
      return reference.path.reduce<Json>(
        (from, name) => pick(from, name, "the item has no field"),
        scope.input,
      );
    case "value":
      return pick(
        scope.upstream?.get(reference.task)?.values,
        reference.name,
        `the task "${reference.task}" set no value named`,
      );
    case "state":
      return scope.upstream?.get(reference.task)?.state.toLowerCase() ?? "skipped";
  }
}

/** A job's parameters for one run. What the user gave is text as it stands; the defaults may hold references. */
export function resolveJobParameters(job: Job, given: Parameters, identity: RunIdentity): Parameters {
  const defaults = Object.fromEntries(
    Object.entries(job.parameters).filter(([name]) => !Object.hasOwn(given, name)),
  );
  const parameters = { ...job.parameters, ...given };
  return { ...parameters, ...resolveParameters(defaults, { job, identity, parameters }) };
}

/** The identity of a run that starts now, or of one that is only imagined. */
export function newIdentity(runId = "0", now = new Date()): RunIdentity {
  return { runId, startTime: now.toISOString(), trigger: "one_time", repairCount: 0 };
}
