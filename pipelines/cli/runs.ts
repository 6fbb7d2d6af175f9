import type { Command } from "commander";
import { formatTextTable } from "../../kernels/display/text-table.js";
import { AssayError } from "../../lakehouse/error.js";
import { listRunIds, readRun, type RunSummary, type StoredRun, toSummary } from "../history/read.js";
import type { TaskProgress } from "../run/progress.js";
import { formatElapsed } from "../run/wording.js";
import { formatFailure } from "../terminal/failure.js";
import { paintFor } from "../terminal/style.js";
import { formatSummary } from "../terminal/summary.js";
import { type GlobalOptions, outputOf, parseCount, printJson } from "./options.js";
import { openWorkspace } from "./workspace.js";

/** What `bundle runs RUN -o json` prints. */
export interface RunDetails extends RunSummary {
  tasks: (TaskProgress & { log: string })[];
}

export function define(command: Command): void {
  command
    .description("Lists the runs, newest first, or shows one with its tasks, times, logs and errors.")
    .argument("[run]", "a run's id")
    .option("--job <key>", "list only this job's runs")
    .option("--limit <count>", "how many to list", parseCount, 50)
    .action(async (id: string | undefined) => {
      const options = command.optsWithGlobals<GlobalOptions & { job?: string; limit: number }>();
      const isJson = outputOf(options, ["text", "json"]) === "json";
      const { warehouse } = await openWorkspace(options);
      if (id === undefined) {
        const runs = listRuns(warehouse, options);
        if (isJson) printJson(runs);
        else console.log(formatRuns(runs));
      } else {
        const run = readRun(warehouse, id);
        if (isJson) printJson(toDetails(run));
        else console.log(formatRun(run));
      }
    });
}

function listRuns(warehouse: string, { job, limit }: { job?: string; limit: number }): RunSummary[] {
  const runs: RunSummary[] = [];
  for (const id of listRunIds(warehouse)) {
    if (runs.length === limit) break;
    try {
      const run = toSummary(readRun(warehouse, id));
      if (job === undefined || run.job === job) runs.push(run);
    } catch (error) {
      if (!(error instanceof AssayError)) throw error;
      console.error(`warning: ${error.message}`);
    }
  }
  return runs;
}

function formatRuns(runs: RunSummary[]): string {
  if (runs.length === 0) return "Nothing has run yet.";
  const columns = [
    { name: "run", alignRight: true },
    { name: "job" },
    { name: "target" },
    { name: "state" },
    { name: "started (UTC)" },
    { name: "time", alignRight: true },
    { name: "started by" },
  ];
  const rows = runs.map((run) => [
    run.run_id,
    run.job,
    run.target ?? "",
    run.state === "ABANDONED" ? "ABANDONED (process died)" : run.state,
    run.started_at.slice(0, 19).replace("T", " "),
    formatElapsed(run.duration_ms),
    run.repairs ? `repair of ${run.repairs}` : run.trigger.replace("one_time", "command").replace("_", " "),
  ]);
  return formatTextTable(columns, rows);
}

function toDetails(run: StoredRun): RunDetails {
  const outputs = run.events.filter((event) => event.event === "task_output");
  const logOf = (key: string) =>
    outputs
      .filter(({ task }) => task === key)
      .map(({ text }) => text)
      .join("");
  return { ...toSummary(run), tasks: run.progress.tasks.map((task) => ({ ...task, log: logOf(task.key) })) };
}

function formatRun(run: StoredRun): string {
  const paint = paintFor(process.stdout);
  const { parameters, tasks, started_at } = toDetails(run);
  const endings = new Map(
    run.events.filter((event) => event.event === "task_finished").map((event) => [event.task, event]),
  );
  const sections = tasks.flatMap(({ key, log, activity }) => {
    const warnings = activity
      .filter((item) => item.kind === "warning")
      .map(({ message }) => `warning: ${message}`);
    const body = [log.trimEnd(), ...warnings, formatFailure(endings.get(key) ?? {})].filter(Boolean);
    return body.length > 0 ? [[paint("bold", `── ${key}`), ...body].join("\n")] : [];
  });
  const heading = [
    `Started ${started_at}`,
    ...Object.entries(parameters).map(([name, value]) => `  ${name}=${value}`),
  ].join("\n");
  return [
    heading,
    formatSummary(run.progress, paint),
    ...sections,
    `\`bundle report ${run.progress.id}\` shows the notebooks with their outputs.`,
  ].join("\n\n");
}
