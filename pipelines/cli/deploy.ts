import type { Command } from "commander";
import { createRedact } from "../../kernels/secrets.js";
import { deploy, type Deployment } from "../deploy/deployment.js";
import { formatDeployment, summarize } from "../deploy/summary.js";
import { type GlobalOptions, outputOf, printJson } from "./options.js";
import { openBundle } from "./workspace.js";

export function define(command: Command): void {
  command
    .description(
      "Freezes the target's files and settings in the warehouse. `bundle watch` runs that copy, so later edits wait for the next deploy.",
    )
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions>();
      outputOf(options, ["text", "json"]);
      const { deployment, warehouse } = await deployBundle(options);
      printDeployment(deployment, warehouse, options);
      if (deployment.jobs.some(({ triggers }) => triggers.length > 0))
        console.error("\n`bundle watch` runs the triggers.");
    });
}

export async function deployBundle(
  options: GlobalOptions,
): Promise<{ deployment: Deployment; warehouse: string }> {
  const { bundle, ...settings } = await openBundle(options);
  return {
    deployment: deploy(bundle, { ...settings, vars: options.var ?? {} }),
    warehouse: settings.warehouse,
  };
}

export function printDeployment(deployment: Deployment, warehouse: string, options: GlobalOptions): void {
  const summary = createRedact()(summarize(deployment, warehouse));
  if (outputOf(options, ["text", "json"]) === "json") printJson(summary);
  else console.log(formatDeployment(summary));
}
