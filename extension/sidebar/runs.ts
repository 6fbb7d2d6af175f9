import type { Disposable } from "vscode";
import { durationOf, type RunProgress, type TaskProgress } from "../../pipelines/run/progress.js";
import { describeWork, formatElapsed, needsRepair, STATE_LABELS } from "../../pipelines/run/wording.js";
import type { RunHistory } from "../runs/history.js";
import { createTree, type Entry, iconOf } from "./tree.js";

export function registerRunsTree(history: RunHistory): Disposable[] {
  return createTree("assay.runs", () => history.runs.map(toRun), [history.onDidChange]);
}

export function formatTime(time: string | number): string {
  const date = new Date(time);
  const day = date.toDateString() === new Date().toDateString() ? {} : ({ dateStyle: "medium" } as const);
  return date.toLocaleString(undefined, { ...day, timeStyle: "short" });
}

function toRun(run: RunProgress): Entry {
  const { id, job, state, parameters, startedAt } = run;
  const running = state === "RUNNING";
  const item = {
    label: job,
    description: `#${id} · ${formatTime(startedAt)} · ${state === "SUCCESS" ? formatElapsed(durationOf(run)) : STATE_LABELS[state]}`,
    tooltip: [
      `Run ${id}: ${STATE_LABELS[state]}`,
      ...Object.entries(parameters).map(([name, value]) => `${name} = ${value}`),
    ].join("\n"),
    iconPath: iconOf(state),
    contextValue: `run${running ? ".running" : ""}${needsRepair(run) ? ".broken" : ""}`,
  };
  const children = () =>
    run.tasks.filter((task) => task.state !== "SKIPPED").map((task) => toTask(run, task));
  return { key: id, run: id, job, item, children };
}

function toTask({ id, job }: RunProgress, task: TaskProgress): Entry {
  const item = {
    label: task.key,
    description: task.state === "SUCCESS" ? describeWork(task) : STATE_LABELS[task.state],
    tooltip: task.failure?.message ?? task.reason,
    iconPath: iconOf(task.state),
    contextValue: "runTask",
  };
  return { key: task.key, run: id, job, task: task.key, item, opens: "showOutput" };
}
