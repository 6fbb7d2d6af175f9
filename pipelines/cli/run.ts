import type { Command } from "commander";
import { KernelPool } from "../run/pool.js";
import { addLaunchOptions } from "./launch-options.js";
import { collectList, optionsOf } from "./options.js";
import type { RunOptions } from "./run-request.js";

export function define(command: Command): void {
  addLaunchOptions(command)
    .description("Runs a job of the bundle, or one notebook. With -o json it prints one event a line.")
    .argument("[job-or-notebook]", "a job's key, or a .nb.ts or .ipynb file")
    .argument("[args...]", "after --, parameters as --name value")
    .option("--only <tasks>", "run only these tasks; +b adds what b needs, and c+ what follows c", collectList)
    .option("--stale", "run only the tasks whose code, parameters, inputs or outputs changed, and what follows them")
    .option("--kernel <name>", "run a notebook on an installed Jupyter kernel, or on tslab")
    .action(async (subject: string | undefined, args: string[]) => {
      const options = optionsOf<RunOptions>(command);
      await KernelPool.use(async (pool) => {
        // The kernel starts while the rest of this program and the bundle load.
        if (!options.stale && !options.kernel) pool.warm(1);
        const [{ toRunRequest }, { launch }] = await Promise.all([import("./run-request.js"), import("./launch.js")]);
        await launch(await toRunRequest(subject, args, options), pool, options);
      });
    });
}
