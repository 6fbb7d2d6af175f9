import type { Command } from "commander";
import { AssayError } from "../../lakehouse/error.js";
import { maybeDeployment } from "../deploy/deployment.js";
import { printDeployment } from "./deploy.js";
import type { GlobalOptions } from "./options.js";
import { openTarget } from "./workspace.js";

export function define(command: Command): void {
  command
    .description("Shows the target's deployed jobs, their triggers and when each fires next.")
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const { warehouse, target } = await openTarget(options);
      const deployment = maybeDeployment(warehouse, target);
      if (!deployment)
        throw new AssayError(`Nothing is deployed to the target ${target}. Run \`bundle deploy\`.`);
      printDeployment(deployment, warehouse, options);
    });
}
