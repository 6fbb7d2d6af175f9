import type { KernelPool } from "../run/pool.js";
import type { RunProgress } from "../run/progress.js";
import { runJob, type RunRequest } from "../run/run.js";
import { Printer } from "../terminal/printer.js";
import { paintFor } from "../terminal/style.js";
import { formatNextSteps, formatSummary } from "../terminal/summary.js";
import { commandName } from "./command-name.js";
import { withInterrupts } from "./interrupts.js";
import type { LaunchOptions } from "./launch-options.js";
import { type GlobalOptions, outputOf } from "./options.js";

/** Runs a request and shows it, from its start to its summary. */
export async function launch(
  request: RunRequest,
  pool: KernelPool,
  options: LaunchOptions,
): Promise<RunProgress | undefined> {
  const isJson = outputOf(options, ["text", "json"]) === "json";
  const mode = request.settings.alone ? "notebook" : "job";
  const printer = new Printer(isJson ? "json" : mode);
  const onQueued = (ahead: string[]) =>
    console.error(`Waiting for run ${ahead.join(", ")} of this job to end.`);
  const { result } = await withInterrupts((signal) =>
    runJob(request, { pool, signal, onEvent: printer.onEvent, onQueued }),
  );
  process.exitCode = result === "SUCCESS" || result === "SUCCESS_WITH_FAILURES" ? 0 : 1;

  const run = printer.progress;
  if (!run || isJson) return run;
  const steps = formatNextSteps(run, commandName(), findPlaceFlags(options), paintFor(process.stderr));
  if (mode === "job") console.log(`\n${formatSummary(run, paintFor(process.stdout))}`);
  console.error(
    mode === "job"
      ? `\n${steps}`
      : `Run ${run.id}: ${result}. \`${commandName()} report ${run.id}\` shows it as a page.`,
  );
  return run;
}

function findPlaceFlags({ target, warehouse }: GlobalOptions): string[] {
  return [
    ...(target === undefined ? [] : ["-t", target]),
    ...(warehouse === undefined ? [] : ["--warehouse", warehouse]),
  ];
}
