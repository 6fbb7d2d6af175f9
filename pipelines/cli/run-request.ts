import { resolve } from "node:path";
import { findNotebook, isRunnable, maybeNotebook } from "../../kernels/format/read.js";
import { maybeBundleFile } from "../../kernels/workspace.js";
import type { Bundle, Job, Parameters } from "../bundle/model.js";
import { readRecords } from "../lineage/record.js";
import { toNotebookJob } from "../plan/notebook-job.js";
import { checkParameters } from "../plan/parameters.js";
import { type Skip, toPlan } from "../plan/plan.js";
import { selectTasks } from "../plan/select.js";
import type { RunRequest } from "../run/run.js";
import { type LaunchOptions, toSettings, typedParameters } from "./launch-options.js";
import { UsageError } from "./options.js";
import { findJob, openBundle, openWorkspace, type Workspace } from "./workspace.js";

export interface RunOptions extends LaunchOptions {
  only?: string[];
  stale?: boolean;
  kernel?: string;
}

export async function toRunRequest(
  subject: string | undefined,
  args: string[],
  options: RunOptions,
): Promise<RunRequest> {
  const given = typedParameters({ ...options.params, ...parseFlags(args) });
  const looksLikeFile = subject !== undefined && (isRunnable(subject) || /[\\/]/.test(subject));
  if (
    subject !== undefined &&
    (looksLikeFile || (!maybeBundleFile(process.cwd()) && maybeNotebook(subject)))
  ) {
    return toNotebookRequest(findNotebook(resolve(subject)), args, given, options);
  }
  if (options.kernel !== undefined)
    throw new UsageError(
      '--kernel is for one notebook. In a job, give the task "kernel:" in the bundle file.',
    );
  if (args[0] !== undefined && !args[0].startsWith("--"))
    throw new UsageError(`"${args[0]}" is one argument too many. Parameters go in --params name=value.`);
  const workspace = await openBundle(options);
  const { jobs, target } = workspace.bundle;
  const job = findJob(workspace.bundle, subject);
  checkParameters(job, given);
  const plan = toPlan(job, await findSkips(job, given, workspace, options));
  return {
    plan,
    jobs,
    target,
    given,
    vars: options.var ?? {},
    settings: { ...toSettings(workspace, options), args },
  };
}

async function toNotebookRequest(
  file: string,
  args: string[],
  given: Parameters,
  options: RunOptions,
): Promise<RunRequest> {
  if (options.only ?? options.stale)
    throw new UsageError("--only and --stale choose among a job's tasks, and this is a notebook.");
  const workspace = await openWorkspace(options);
  const { jobs = [], target } = workspace.bundle ?? {};
  const settings = {
    ...toSettings(workspace, options),
    args,
    alone: true,
    typed: Object.keys(options.params ?? {}),
  };
  return {
    plan: toPlan(toNotebookJob(file, jobs, options.kernel)),
    jobs,
    target,
    given,
    vars: options.var ?? {},
    settings,
  };
}

async function findSkips(
  job: Job,
  given: Parameters,
  { warehouse, bundle }: Workspace & { bundle: Bundle },
  { only, stale }: RunOptions,
): Promise<Map<string, Skip>> {
  const { target, jobs } = bundle;
  const skips = new Map<string, Skip>();
  if (stale) {
    const { findStale } = await import("../lineage/stale.js");
    const found = await findStale(job, { warehouse, target, jobs, given });
    for (const [key, skip] of found.skips) skips.set(key, skip);
    for (const [key, reasons] of found.reasons) console.error(`${key} is stale: ${reasons.join("; ")}.`);
    if (found.reasons.size === 0) console.error("Every task is up to date.");
  }
  if (only) {
    const selected = selectTasks(job, only);
    // The selected tasks may need the values that the others set when they last ran.
    const records = readRecords(warehouse, target, job);
    for (const { key } of job.tasks) {
      if (!selected.has(key) && !skips.has(key))
        skips.set(key, { reason: "not selected", values: records.get(key)?.values });
    }
  }
  return skips;
}

/** `--name value`, `--name=value`, and a bare `--name` as true. */
function parseFlags(args: string[]): Record<string, string> {
  const pairs = args.flatMap((arg, i) => {
    const [, name, value] = /^--([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    const next = args[i + 1];
    return name === undefined
      ? []
      : [[name, value ?? (next === undefined || next.startsWith("--") ? "true" : next)] as const];
  });
  return Object.fromEntries(pairs);
}
