import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Disposable, ProgressLocation, ViewColumn, window } from "vscode";
import { command, notify, type Subject } from "../command.js";
import type { Project } from "../project/project.js";
import type { RunHistory } from "../runs/history.js";
import { askWhere } from "./shell.js";

/** `bundle report`, in a tab or as a file. The page brings its own content policy. */
export function registerReport(project: Project, history: RunHistory): Disposable[] {
  const maybeRun = (subject: Subject) =>
    history.maybeRun(subject, "finished run", ({ state }) => state !== "RUNNING");

  async function write(run: string, file: string) {
    const cli = await project.cli();
    await window.withProgress({ location: ProgressLocation.Window, title: "Writing the report" }, () =>
      cli.text("report", run, `--out=${file}`),
    );
  }

  return [
    command("showReport", async (subject) => {
      const run = await maybeRun(subject);
      if (!run) return;
      const file = join(history.read(run.id).folder, "report.html");
      await write(run.id, file);
      const options = {
        enableScripts: true,
        enableFindWidget: true,
        retainContextWhenHidden: true,
        localResourceRoots: [],
      };
      const html = await readFile(file, "utf8");
      window.createWebviewPanel(
        "assay.report",
        `Report: ${run.job}`,
        ViewColumn.Active,
        options,
      ).webview.html = html;
    }),
    command("saveReport", async (subject) => {
      const run = await maybeRun(subject);
      const file = run && (await askWhere(`${run.job}.html`));
      if (!run || !file) return;
      await write(run.id, file.fsPath);
      notify("info", `The report is in ${file.fsPath}.`);
    }),
  ];
}
