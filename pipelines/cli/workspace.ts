import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { countOf } from "../../kernels/display/count.js";
import { createRedact } from "../../kernels/secrets.js";
import { maybeBundleFile } from "../../kernels/workspace.js";
import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import type { Loaded } from "../bundle/load.js";
import type { Bundle, Job } from "../bundle/model.js";
import { formatProblem, isError, type Problem } from "../bundle/problems.js";
import { parseMemory } from "../run/share.js";
import type { GlobalOptions } from "./options.js";

/** What a command works on. Each setting comes from a flag, the environment, the bundle or its default, in that order. */
export interface Workspace {
  bundle?: Bundle;
  warehouse: string;
  engine?: string;
  memoryBytes?: number;
}

export function findBundleFile(): string {
  const file = maybeBundleFile(process.cwd());
  if (file) return file;
  throw new AssayError(
    `There is no bundle.yml or databricks.yml in ${process.cwd()} or above it. \`bundle init\` makes one.`,
  );
}

export async function load(file: string, options: GlobalOptions): Promise<Loaded> {
  const { loadBundle } = await import("../bundle/load.js");
  return loadBundle(file, { target: options.target, vars: options.var });
}

/** For a command that needs a sound bundle. Its warnings are printed. */
export async function openBundle(options: GlobalOptions): Promise<Workspace & { bundle: Bundle }> {
  const { bundle, problems } = await load(findBundleFile(), options);
  if (!bundle || problems.some(isError)) throw refusal(problems.filter(isError));
  for (const problem of problems) if (problem.severity === "warning") console.error(formatProblem(problem));
  return { ...toWorkspace(options, bundle), bundle };
}

/** For a command that works with no bundle. A fault in a job is not its concern, but one that hides the warehouse is. */
export async function openWorkspace(options: GlobalOptions): Promise<Workspace> {
  const file = maybeBundleFile(process.cwd());
  if (!file && options.target !== undefined) findBundleFile();
  if (!file) return toWorkspace(options);
  const { bundle, problems, hasSoundSettings } = await load(file, options);
  if (bundle && hasSoundSettings) return toWorkspace(options, bundle);
  if (options.target === undefined && (options.warehouse ?? process.env.ASSAY_WAREHOUSE))
    return toWorkspace(options);
  throw refusal(problems.filter(isError));
}

export function toWorkspace(options: GlobalOptions, bundle?: Bundle): Workspace {
  const setting = (name: "warehouse" | "engine" | "memory") =>
    [options[name], process.env[`ASSAY_${name.toUpperCase()}`], bundle?.[name]].find(Boolean);
  const warehouse = setting("warehouse") ?? join(bundle ? dirname(bundle.file) : ".", ".assay");
  if (/^[a-z][a-z\d+]+:\/\//i.test(warehouse))
    throw new AssayError(`The warehouse must be a folder on a local or mounted disk, not ${warehouse}.`);
  if (existsSync(warehouse) && !statSync(warehouse).isDirectory())
    throw new AssayError(`The warehouse must be a folder, and ${warehouse} is a file.`);
  const [engine, memory] = [setting("engine"), setting("memory")];
  if (engine !== undefined && engine !== "duckdb" && !engine.startsWith("sc://")) {
    throw new AssayError(
      `There is no engine "${engine.replace(/;.*/s, "")}". Use duckdb, or sc://host:port for Spark.`,
    );
  }
  return {
    bundle,
    warehouse: resolve(warehouse),
    engine,
    memoryBytes: memory === undefined ? undefined : parseMemory(memory),
  };
}

function refusal(errors: Problem[]): AssayError {
  return new AssayError(
    `The bundle has ${countOf(errors.length, "error")}.\n${errors.map(formatProblem).join("\n")}`,
  );
}

/** With no key, the bundle's only job. */
export function findJob({ jobs }: Bundle, key: string | undefined): Job {
  const job = key === undefined && jobs.length === 1 ? jobs[0] : jobs.find((each) => each.key === key);
  if (job) return job;
  const keys = jobs.map((each) => each.key);
  const list = keys.length > 0 ? ` The jobs are: ${keys.join(", ")}.` : " The bundle has none.";
  throw new AssayError(
    key === undefined ? `Name a job.${list}` : `There is no job "${key}".${didYouMean(key, keys) || list}`,
  );
}

/** For a command on a target's stored state, which holds even while the jobs are being edited. */
export async function openTarget(
  options: GlobalOptions,
): Promise<Workspace & { bundle: Bundle; target: string }> {
  const workspace = await openWorkspace(options);
  const bundle = workspace.bundle ?? (await openBundle(options)).bundle;
  return { ...workspace, bundle, target: bundle.target };
}

/** A token is never stored. So today's address serves where it is the stored one, and a flag wins over both. */
export function recallEngine(
  stored: string | undefined,
  { engine }: Workspace,
  options: GlobalOptions,
): string | undefined {
  const recalled = options.engine ?? (createRedact()(engine) === stored ? engine : stored);
  if (recalled?.includes("[REDACTED]"))
    throw new AssayError(`The token of ${recalled} was not stored. Pass the address again with --engine.`);
  return recalled;
}
