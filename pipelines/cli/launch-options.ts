import type { Command } from "commander";
import { type Parameters, toParameters } from "../bundle/model.js";
import type { RunSettings } from "../run/context.js";
import { collectPairs, type GlobalOptions, parseCount } from "./options.js";
import type { Workspace } from "./workspace.js";

export interface LaunchOptions extends GlobalOptions {
  params?: Record<string, string>;
  parallel?: number;
  showPersonalData?: boolean;
}

export function addLaunchOptions(command: Command): Command {
  return command
    .option("--params <name=value,…>", "set parameters; may repeat", collectPairs)
    .option("--parallel <count>", "the most notebooks that run at once", parseCount)
    .option("--show-personal-data", "do not mask tagged columns in the outputs");
}

/** npm runs a script in the package's folder, and says here where it was typed. */
function typedFrom(): string {
  return (process.env.npm_lifecycle_event === "start" ? process.env.INIT_CWD : undefined) ?? process.cwd();
}

export function typedParameters(values: Record<string, string> = {}): Parameters {
  return toParameters(values, typedFrom);
}

export function toSettings(
  { warehouse, engine, memoryBytes }: Workspace,
  { parallel, showPersonalData }: LaunchOptions,
): RunSettings {
  return { warehouse, engine, memoryBytes, parallel, showPersonalData };
}
