import { createRedact } from "../../kernels/secrets.js";
import { AssayError } from "../../lakehouse/error.js";
import { type Job, type Parameters, valuesOf } from "../bundle/model.js";
import { admit } from "../history/admit.js";
import { RunFolder } from "../history/folder.js";
import { checkRunnable, type Plan } from "../plan/plan.js";
import { newIdentity, resolveJobParameters, type RunIdentity } from "../plan/references.js";
import { toGraph } from "../plan/to-graph.js";
import type { RunContext, RunSettings } from "./context.js";
import {
  RUN_FORMAT,
  type RunEvent,
  type RunFinished,
  type RunResult,
  type RunStarted,
  type TaskEvent,
} from "./events.js";
import type { KernelPool } from "./pool.js";
import { toResult } from "./run-if.js";
import { divideMachine } from "./share.js";
import { onAbort, TimedOut, withTimeout } from "./stop.js";
import { runTask } from "./task.js";
import { runTasks } from "./tasks.js";

export interface RunRequest {
  plan: Plan;
  /** The bundle's jobs, which tasks may call. */
  jobs: Job[];
  target?: string;
  /** The parameters that override the job's defaults. */
  given: Parameters;
  vars: Record<string, string>;
  settings: RunSettings;
  /** What differs from a run that a person starts now. */
  identity?: Partial<RunIdentity>;
  repairs?: string;
}

export interface RunOptions {
  pool: KernelPool;
  signal: AbortSignal;
  onEvent: (event: RunEvent) => void;
  /** Told once if the run has to wait for others of its job. */
  onQueued?: (ahead: string[]) => void;
}

/** Runs a plan and stores its events. It throws only if the run cannot start or be stored. */
export async function runJob(request: RunRequest, options: RunOptions): Promise<RunFinished> {
  const { plan, jobs, target, settings } = request;
  checkRunnable(plan.tasks, jobs);
  const folder = RunFolder.create(settings.warehouse, { job: plan.job.key, target });
  const controller = new AbortController();
  const stopListening = onAbort(options.signal, () => controller.abort());
  folder.onCancel(() => controller.abort());
  try {
    await admit(folder, plan.job, controller.signal, options.onQueued);
    return await execute(request, { ...options, signal: controller.signal }, folder, () =>
      controller.abort(),
    );
  } finally {
    stopListening();
    folder.close();
  }
}

async function execute(
  request: RunRequest,
  { pool, onEvent, ...options }: RunOptions,
  folder: RunFolder,
  abort: () => void,
): Promise<RunFinished> {
  const { plan, jobs, given, settings } = request;
  const { job } = plan;
  const identity = { ...newIdentity(folder.id), ...request.identity };
  const parameters = resolveJobParameters(job, given, identity);
  const redact = createRedact();
  let unstored: unknown;
  function publish(event: RunEvent): void {
    const safe = redact(event);
    try {
      folder.append(safe);
    } catch (error) {
      unstored ??= error;
      abort();
    }
    onEvent(safe);
  }
  const emit = (event: RunStarted | TaskEvent) => publish({ ...event, time: new Date().toISOString() });

  const share = divideMachine(plan.tasks, settings);
  pool.slots.size = share.slots;
  // The second kernel starts while the first task runs.
  if (share.slots > 1) pool.warm(2);
  const run: RunContext = {
    settings,
    share,
    jobs,
    pool,
    folder,
    emit,
    printsDisplays: job.tasks.length === 1,
  };
  emit(describeStart(request, folder.id, identity, parameters));

  const { signal, dispose } = withTimeout(options.signal, job.timeoutSeconds, "The run");
  const scope = { job, identity, parameters };
  const ended = await runTasks(plan, "", { run, scope, signal, onReport: () => undefined, runTask });
  dispose();

  const states = job.tasks.map(
    ({ key }) => [key, plan.skips.has(key) ? "SKIPPED" : (ended.get(key)?.state ?? "CANCELED")] as const,
  );
  const result = maybeStopped(signal) ?? toResult(plan.tasks, ended);
  const finished: RunFinished = {
    event: "run_finished",
    run_id: folder.id,
    result,
    tasks: Object.fromEntries(states),
  };
  publish(finished);
  if (unstored instanceof Error)
    throw new AssayError(`The run was stopped, because its history cannot be written: ${unstored.message}`, {
      cause: unstored,
    });
  return finished;
}

function describeStart(
  { plan, target, repairs, vars, settings }: RunRequest,
  runId: string,
  identity: RunIdentity,
  parameters: Parameters,
): RunStarted {
  const { job, tasks } = plan;
  return {
    event: "run_started",
    format: RUN_FORMAT,
    run_id: runId,
    job: job.key,
    target,
    repairs,
    parameters: valuesOf(parameters),
    graph: toGraph(job),
    selected: tasks.map(({ key }) => key),
    pid: process.pid,
    invocation: {
      identity,
      parameters,
      vars,
      args: settings.args ?? [],
      engine: settings.engine,
      job: settings.alone ? job : undefined,
    },
  };
}

function maybeStopped({ aborted, reason }: AbortSignal): RunResult | undefined {
  if (!aborted) return undefined;
  return reason instanceof TimedOut ? "TIMEDOUT" : "CANCELED";
}
