import type { Command } from "commander";
import { KernelPool } from "../run/pool.js";
import { addLaunchOptions } from "./launch-options.js";
import { collectList, type GlobalOptions } from "./options.js";
import type { RunOptions } from "./run-request.js";

export function define(command: Command): void {
  addLaunchOptions(command)
    .description("Runs a job of the bundle, or one notebook. With -o json it prints one event a line.")
    .argument("[job-or-notebook]", "a job's key, or a .nb.ts or .ipynb file")
    .argument("[args...]", "after --, parameters as --name value")
    .option(
      "--only <tasks>",
      "run only these tasks; +b adds what b needs, and c+ what follows c",
      collectList,
    )
    .option(
      "--stale",
      "run only the tasks whose code, parameters, inputs or outputs changed, and what follows them",
    )
    .option("--kernel <name>", "run a notebook on an installed Jupyter kernel, or on tslab")
    .option("--report <file>", "when the run ends, write its report to this HTML file")
    .action(async (subject: string | undefined, args: string[]) => {
      const options = command.optsWithGlobals<GlobalOptions & RunOptions & { report?: string }>();
      await KernelPool.use(async (pool) => {
        // The kernel starts while the rest of this program and the bundle load.
        if (!options.stale && !options.kernel) pool.warm(1);
        const [{ toRunRequest }, { launch }] = await Promise.all([
          import("./run-request.js"),
          import("./launch.js"),
        ]);
        const request = await toRunRequest(subject, args, options);
        const run = await launch(request, pool, options);
        if (!run || options.report === undefined) return;
        const [{ readRun }, { writeReport }] = await Promise.all([
          import("../history/read.js"),
          import("../report/write.js"),
        ]);
        writeReport(readRun(request.settings.warehouse, run.id), options.report);
        console.error(`The report is in ${options.report}.`);
      });
    });
}
