import type { Command } from "commander";
import { type Deployment, maybeDeployment } from "../deploy/deployment.js";
import { formatDeployment, summarize } from "../deploy/summary.js";
import { toPlan } from "../plan/plan.js";
import { KernelPool } from "../run/pool.js";
import { runJob } from "../run/run.js";
import { Printer } from "../terminal/printer.js";
import { serve } from "../watch/serve.js";
import type { Firing } from "../watch/watcher.js";
import { deployBundle } from "./deploy.js";
import { withInterrupts } from "./interrupts.js";
import { type GlobalOptions, outputOf } from "./options.js";
import { openTarget, recallEngine } from "./workspace.js";

export function define(command: Command): void {
  command
    .description(
      "Runs the target's deployed schedules, periodic triggers and file triggers until it is stopped. It deploys first if nothing is deployed, and follows later deploys.",
    )
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const mode = outputOf(options, ["text", "json"]) === "json" ? "json" : "lines";
      const workspace = await openTarget(options);
      const { warehouse, target } = workspace;
      if (!maybeDeployment(warehouse, target)) await deployBundle(options);
      const log = (message: string) => console.error(`${new Date().toISOString().slice(0, 19)}Z ${message}`);

      function onDeployment(deployment: Deployment): void {
        console.error(`${formatDeployment(summarize(deployment, warehouse))}\n`);
        const isIdle = deployment.jobs.every(({ triggers }) => triggers.every(({ paused }) => paused));
        log(
          `Watching. ${isIdle ? "No job has an active trigger: add one, then `bundle deploy`." : "Edits count after `bundle deploy`."} Ctrl-C stops.`,
        );
      }

      await withInterrupts((signal) => {
        async function run(
          { job, identity }: Firing,
          { jobs, vars, engine, memoryBytes }: Deployment,
        ): Promise<void> {
          const settings = {
            warehouse,
            engine: recallEngine(engine, workspace, options),
            memoryBytes: options.memory ? workspace.memoryBytes : memoryBytes,
          };
          // It queues, in case a person has started the job in this very moment.
          const request = {
            plan: toPlan({ ...job, queues: true }),
            jobs,
            target,
            given: {},
            vars,
            settings,
            identity,
          };
          const { run_id, result } = await KernelPool.use((pool) =>
            runJob(request, { pool, signal, onEvent: new Printer(mode).onEvent }),
          );
          log(`Run ${run_id} of ${job.key}: ${result}. \`bundle report ${run_id}\` shows it as a page.`);
        }
        return serve({ warehouse, target, signal, run, onDeployment, log });
      });
    });
}
