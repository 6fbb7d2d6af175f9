import { AssayError } from "../../lakehouse/error.js";
import type { RunJobAction } from "../bundle/model.js";
import { toPlan } from "../plan/plan.js";
import { resolveJobParameters, resolveParameters, type Scope } from "../plan/references.js";
import type { ActionResult, AttemptContext } from "./context.js";
import { summarizeInner } from "./inner.js";
import { toResult } from "./run-if.js";
import { withTimeout } from "./stop.js";
import { runTasks } from "./tasks.js";

/** Runs another job's tasks inside this run. The caller's parameters reach it where it declares them too. */
export async function runCalledJob(action: RunJobAction, context: AttemptContext): Promise<ActionResult> {
  const { run, scope: outer } = context;
  const job = run.jobs.find(({ key }) => key === action.job);
  if (!job) throw new AssayError(`There is no job "${action.job}" in this bundle.`);
  const passedDown = Object.entries(outer.parameters).filter(([name]) => Object.hasOwn(job.parameters, name));
  const given = { ...Object.fromEntries(passedDown), ...resolveParameters(action.parameters, outer) };
  const identity = { ...outer.identity, trigger: "run_job_task" } as const;
  const scope: Scope = { job, identity, parameters: resolveJobParameters(job, given, identity) };
  const prefix = `${context.name}/`;

  const { signal, dispose } = withTimeout(context.begin(), job.timeoutSeconds, `The job ${job.key}`);
  const ended = await runTasks(toPlan(job), prefix, { ...context, scope, signal });
  dispose();
  const { rows, failure } = summarizeInner(
    new Map([...ended].map(([key, ending]) => [prefix + key, ending])),
  );
  return toResult(job.tasks, ended) === "FAILED"
    ? { rows, failure: failure ?? { message: `The job ${job.key} was stopped.` } }
    : { rows };
}
