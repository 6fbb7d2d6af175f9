import { resolve } from "node:path";
import type { Command } from "commander";
import { readRun } from "../history/read.js";
import { writeReport } from "../report/write.js";
import { type GlobalOptions, outputOf, printJson } from "./options.js";
import { openWorkspace } from "./workspace.js";

export function define(command: Command): void {
  command
    .description(
      "Writes a run as one HTML file that opens offline: its DAG, timeline, data quality, notebooks and dashboards. Prints the file's path.",
    )
    .argument("[run]", "a run's id (default: the last run)")
    .option("--out <file>", "where to write it (default: report.html in the run's folder)")
    .action(async (id: string | undefined) => {
      const options = command.optsWithGlobals<GlobalOptions & { out?: string }>();
      const isJson = outputOf(options, ["text", "json"]) === "json";
      const run = readRun((await openWorkspace(options)).warehouse, id);
      const file = options.out === undefined ? resolve(run.folder, "report.html") : resolve(options.out);
      writeReport(run, file);
      if (isJson) printJson({ run_id: run.progress.id, file });
      else console.log(file);
    });
}
