import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import type { Task } from "../bundle/model.js";
import { runCondition } from "./condition.js";
import type { ActionResult, AttemptContext, TaskContext } from "./context.js";
import { runForEach } from "./for-each.js";
import { runNotebook } from "./notebook.js";
import { runCalledJob } from "./run-job.js";
import type { Ending } from "./scheduler.js";
import { TimedOut, withTimeout } from "./stop.js";

/** Runs a task through its retries. Whatever goes wrong is in the ending. */
export async function runTask(task: Task, context: TaskContext): Promise<Ending> {
  const { run, name, signal } = context;
  let spent = 0;
  for (let attempt = 1; ; attempt++) {
    const ending = await runAttempt(task, attempt, context);
    spent += ending.duration_ms;
    const mayRetry = ending.state === "FAILED" || (ending.state === "TIMEDOUT" && task.retriesOnTimeout);
    if (
      !mayRetry ||
      !ending.failure ||
      signal.aborted ||
      (task.maxRetries >= 0 && attempt > task.maxRetries)
    ) {
      return { ...ending, duration_ms: spent };
    }
    run.emit({ event: "task_retrying", task: name, failure: ending.failure, delay_ms: task.retryIntervalMs });
    // A timer may fire a millisecond early, and the interval is a minimum.
    const waited = await sleep(task.retryIntervalMs + 1, true, { signal }).catch(() => false);
    if (!waited) return { ...stopped(ending, signal), duration_ms: spent, rows: ending.rows };
  }
}

async function runAttempt(task: Task, attempt: number, context: TaskContext): Promise<Ending> {
  let clock: ({ start: number } & ReturnType<typeof withTimeout>) | undefined;
  const begin = () => {
    if (!clock) context.run.emit({ event: "task_started", task: context.name, attempt });
    clock ??= { start: performance.now(), ...withTimeout(context.signal, task.timeoutSeconds, "The task") };
    return clock.signal;
  };
  const file = task.action.kind === "notebook" ? task.action.file : undefined;
  const scope = { ...context.scope, task: { key: task.key, attempt, file } };

  const result = await runAction(task, { ...context, scope, begin, runTask }).catch(
    (error: unknown): ActionResult => {
      if (!context.signal.aborted) begin();
      const traceback =
        process.env.ASSAY_DEBUG && !(error instanceof AssayError) ? inspect(error).split("\n") : undefined;
      return { failure: { message: messageOf(error), place: task.place }, traceback };
    },
  );
  clock?.dispose();
  const signal = clock?.signal ?? context.signal;
  const measures = {
    duration_ms: clock ? Math.round(performance.now() - clock.start) : 0,
    rows: result.rows ?? 0,
  };
  if (signal.aborted) return { ...stopped(result, signal), ...measures };
  return { ...result, ...measures, state: result.failure ? "FAILED" : "SUCCESS" };
}

async function runAction({ action }: Task, context: AttemptContext): Promise<ActionResult> {
  switch (action.kind) {
    case "notebook":
      return runNotebook(action, context);
    case "condition":
      return runCondition(action, context);
    case "for_each":
      return runForEach(action, context);
    case "run_job":
      return runCalledJob(action, context);
    case "unsupported":
      throw new AssayError(`The task cannot run here: ${action.reason}.`);
  }
}

function stopped(
  { failure, notebook }: ActionResult,
  { reason }: AbortSignal,
): Omit<Ending, "duration_ms" | "rows"> {
  if (!(reason instanceof TimedOut)) return { state: "CANCELED", reason: "the run was stopped", notebook };
  return {
    state: "TIMEDOUT",
    failure: { message: reason.message, place: failure?.place, cell: failure?.cell },
    notebook,
  };
}
