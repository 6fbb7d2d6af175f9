import { type Command, type Disposable, StatusBarAlignment, ThemeColor, window } from "vscode";
import { countOf } from "../../kernels/display/count.js";
import { needsRepair, STATE_LABELS } from "../../pipelines/run/wording.js";
import { LACKS } from "../project/installation.js";
import type { Project } from "../project/project.js";
import type { RunHistory } from "../runs/history.js";
import { iconOf } from "./tree.js";

interface Status {
  text: string;
  tooltip: string;
  command: string | Command;
  alarming?: boolean;
}

/** One item for the latest run, and one for the target where the bundle has several. */
export function registerStatusBar(project: Project, history: RunHistory): Disposable[] {
  const main = Object.assign(window.createStatusBarItem("status", StatusBarAlignment.Left, 11), {
    name: "Assay",
  });
  const target = Object.assign(window.createStatusBarItem("target", StatusBarAlignment.Left, 10), {
    name: "Assay Target",
    tooltip: "Choose the bundle's target",
    command: "assay.chooseTarget",
  });

  function update() {
    const { alarming, ...status } = describe(project, history);
    Object.assign(main, status, {
      backgroundColor: alarming ? new ThemeColor("statusBarItem.warningBackground") : undefined,
    });
    main.show();
    target.text = `$(target) ${project.bundle?.target ?? ""}`;
    if ((project.bundle?.targets.length ?? 0) > 1) target.show();
    else target.hide();
  }

  return [main, target, project.onDidChange(update), history.onDidChange(update)];
}

function describe({ lack, problems }: Project, { runs }: RunHistory): Status {
  if (lack)
    return { text: "$(warning) Assay: not set up", tooltip: LACKS[lack], command: "assay.jobs.focus" };
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const run = runs.find(({ state }) => state === "RUNNING") ?? runs[0];
  if (errors > 0 && run?.state !== "RUNNING") {
    const text = `$(error) Assay: ${countOf(errors, "error")} in the bundle`;
    return { text, tooltip: "Show the problems", command: "workbench.actions.view.problems", alarming: true };
  }
  if (!run) return { text: "$(beaker) Assay", tooltip: "Show the jobs", command: "assay.jobs.focus" };
  const selected = run.tasks.slice(0, run.graph.tasks.length).filter(({ state }) => state !== "SKIPPED");
  const done = selected.filter(({ state }) => state !== "PENDING" && state !== "RUNNING");
  const state = run.state === "RUNNING" ? `${done.length} of ${selected.length}` : STATE_LABELS[run.state];
  return {
    text: `$(${iconOf(run.state).id}) ${run.job}: ${state}`,
    tooltip: "Assay: show the DAG",
    command: { title: "Show DAG", command: "assay.showDag", arguments: [{ job: run.job }] },
    alarming: needsRepair(run) && run.state !== "CANCELED",
  };
}
