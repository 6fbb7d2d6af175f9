import { AssayError } from "../../lakehouse/error.js";
import type { Json } from "../../lakehouse/values.js";
import { type Dependency, innerAction, type Job, type Outcome, type Task } from "../bundle/model.js";
import { shortPlace } from "../bundle/problems.js";

/** A task that a run does not execute, and what is known of it from before. */
export interface Skip {
  reason: string;
  /** How its dependants are to see it. Without one, they look past it to what it depends on. */
  standsAs?: "SUCCESS" | "EXCLUDED";
  values?: Record<string, Json>;
  outcome?: Outcome;
}

export interface Plan {
  job: Job;
  /** What is to run, each task depending only on tasks that run or that stand as ended. */
  tasks: Task[];
  skips: ReadonlyMap<string, Skip>;
}

/** Maps a job to the smaller graph that is left without the skipped tasks. The order among the rest holds. */
export function toPlan(job: Job, skips: ReadonlyMap<string, Skip> = new Map()): Plan {
  const links = new Map<string, Dependency[]>();
  const isTransparent = (key: string) => skips.has(key) && !skips.get(key)?.standsAs;
  for (const { key, dependsOn } of job.tasks) {
    const through = dependsOn.flatMap((link) =>
      isTransparent(link.key) ? (links.get(link.key) ?? []) : [link],
    );
    links.set(key, [...new Map(through.map((link) => [`${link.key}/${link.outcome ?? ""}`, link])).values()]);
  }
  const tasks = job.tasks
    .filter(({ key }) => !skips.has(key))
    .map((task) => ({ ...task, dependsOn: links.get(task.key) ?? [] }));
  return { job, tasks, skips };
}

/** These tasks, and those of the jobs that they call. */
export function withCalledTasks(tasks: Task[], jobs: Job[]): Task[] {
  const found = new Set(tasks);
  for (const task of found) {
    const action = innerAction(task);
    const called =
      action.kind === "run_job" && !task.disabled ? jobs.find(({ key }) => key === action.job) : undefined;
    for (const inner of called?.tasks ?? []) found.add(inner);
  }
  return [...found].filter(({ disabled }) => !disabled);
}

/** Refuses, before anything starts, a run that would reach a task that only the cloud can run. */
export function checkRunnable(tasks: Task[], jobs: Job[]): void {
  const refusals = withCalledTasks(tasks, jobs).flatMap((task) => {
    const action = innerAction(task);
    return action.kind === "unsupported"
      ? [`${shortPlace(task.place)}: The task "${task.key}" cannot run here: ${action.reason}.`]
      : [];
  });
  if (refusals.length > 0)
    throw new AssayError(`${refusals.join("\n")}\nNothing was started. Choose the other tasks with --only.`);
}
