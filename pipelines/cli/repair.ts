import type { Command } from "commander";
import { AssayError } from "../../lakehouse/error.js";
import { readRun, type StoredRun } from "../history/read.js";
import { checkParameters } from "../plan/parameters.js";
import { toPlan } from "../plan/plan.js";
import { findRepairSkips } from "../plan/repair.js";
import { KernelPool } from "../run/pool.js";
import type { RunRequest } from "../run/run.js";
import { addLaunchOptions, type LaunchOptions, toSettings, typedParameters } from "./launch-options.js";
import { launch } from "./launch.js";
import { findJob, openBundle, openWorkspace, recallEngine } from "./workspace.js";

export function define(command: Command): void {
  addLaunchOptions(command)
    .description(
      "Reruns the tasks of a run that did not succeed, and what follows them. It takes that run's parameters and today's code.",
    )
    .argument("[run]", "a run's id (default: the last run)")
    .action(async (id: string | undefined) => {
      const options = command.optsWithGlobals<LaunchOptions>();
      const run = readRun((await openWorkspace(options)).warehouse, id);
      const { state, id: runId } = run.progress;
      if (state === "RUNNING")
        throw new AssayError(`Run ${runId} is still going on. \`bundle cancel ${runId}\` stops it.`);
      if (state === "SUCCESS" && options.output !== "json")
        console.log(`Run ${runId} succeeded, so there is nothing to repair.`);
      else await KernelPool.use(async (pool) => launch(await toRepairRequest(run, options), pool, options));
    });
}

async function toRepairRequest(run: StoredRun, typed: LaunchOptions): Promise<RunRequest> {
  const { run_id, target, invocation } = run.started;
  if (typed.target !== undefined && typed.target !== target)
    throw new AssayError(`Run ${run_id} was on the target ${target ?? "default"}, not ${typed.target}.`);
  const vars = { ...invocation.vars, ...typed.var };
  const options = { ...typed, target, var: vars };
  const workspace = await (invocation.job ? openWorkspace(options) : openBundle(options));
  const { bundle } = workspace;
  const job = invocation.job ?? (bundle && findJob(bundle, run.started.job));
  if (!job) throw new AssayError(`Run ${run_id} needs its bundle.`);
  if (!invocation.job) checkParameters(job, typedParameters(typed.params));

  const given = { ...invocation.parameters, ...typedParameters(typed.params) };
  const engine = recallEngine(invocation.engine, workspace, typed);
  if (JSON.stringify([given, vars]).includes("[REDACTED]")) {
    throw new AssayError(
      `Run ${run_id} was given a secret, which was not stored. Pass it again with --params or --var.`,
    );
  }
  return {
    plan: toPlan(job, findRepairSkips(job, run)),
    jobs: bundle?.jobs ?? [],
    target,
    given,
    vars,
    settings: {
      ...toSettings(workspace, options),
      engine,
      args: invocation.args,
      alone: invocation.job !== undefined,
    },
    identity: { ...invocation.identity, repairCount: invocation.identity.repairCount + 1 },
    repairs: run_id,
  };
}
