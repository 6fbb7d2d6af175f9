import type { Task } from "../bundle/model.js";
import { findAncestors, withDescendants } from "../plan/order.js";
import type { Plan } from "../plan/plan.js";
import type { TaskFinished } from "./events.js";
import { maybeRefusal } from "./run-if.js";

/** How a task ended. */
export type Ending = Omit<TaskFinished, "event" | "task">;

const NOT_RUN = { duration_ms: 0, rows: 0 };

export interface SchedulerOptions {
  /**
   * Must not reject. `upstream` holds all the task's ancestors, and no other task. It `isAlone` if each other task
   * has ended or must wait for it.
   */
  execute: (task: Task, upstream: ReadonlyMap<string, Ending>, isAlone: boolean) => Promise<Ending>;
  onEnded: (key: string, ending: Ending) => void;
  signal: AbortSignal;
}

/** Starts each task as soon as all that it depends on has ended. A skipped task is in the result as it stands. */
export async function schedule(
  { job, tasks, skips }: Plan,
  { execute, onEnded, signal }: SchedulerOptions,
): Promise<Map<string, Ending>> {
  const ended = new Map<string, Ending>();
  for (const [key, { standsAs, ...known }] of skips) {
    ended.set(key, { ...NOT_RUN, ...known, state: standsAs ?? "SKIPPED" });
    onEnded(key, { ...NOT_RUN, ...known, state: "SKIPPED", stands_as: standsAs });
  }

  const ancestors = findAncestors(job.tasks);
  async function settle(task: Task): Promise<Ending> {
    if (signal.aborted) return { ...NOT_RUN, state: "CANCELED", reason: "the run was stopped" };
    const refusal = maybeRefusal(task, ended);
    if (refusal) return { ...NOT_RUN, ...refusal };
    const upstream = new Map([...ended].filter(([key]) => ancestors.get(task.key)?.has(key)));
    const waiting = withDescendants(tasks, [task.key]);
    return execute(
      task,
      upstream,
      tasks.every(({ key }) => ended.has(key) || waiting.has(key)),
    );
  }

  const done = new Map<string, Promise<void>>();
  for (const task of tasks) {
    const ready = Promise.all(task.dependsOn.flatMap(({ key }) => done.get(key) ?? []));
    const finish = async () => {
      const ending = await settle(task);
      ended.set(task.key, ending);
      onEnded(task.key, ending);
    };
    done.set(task.key, ready.then(finish));
  }
  await Promise.all(done.values());
  return ended;
}
