import { type Disposable, ThemeIcon } from "vscode";
import { countOf } from "../../kernels/display/count.js";
import type { JobGraph } from "../../pipelines/plan/graph.js";
import { describeWork, STATE_LABELS } from "../../pipelines/run/wording.js";
import type { Project } from "../project/project.js";
import type { RunHistory } from "../runs/history.js";
import { createTree, type Entry, iconOf } from "./tree.js";

export function registerJobsTree(project: Project, history: RunHistory): Disposable[] {
  function toJob(graph: JobGraph): Entry {
    const [latest] = history.runsOf(graph.job);
    const item = {
      label: graph.job,
      description: latest ? STATE_LABELS[latest.state] : countOf(graph.tasks.length, "task"),
      tooltip: graph.description,
      iconPath: latest ? iconOf(latest.state) : new ThemeIcon("type-hierarchy-sub"),
      contextValue: latest?.state === "RUNNING" ? "job.running" : "job",
    };
    return {
      key: graph.job,
      job: graph.job,
      item,
      opens: "showDag",
      expanded: project.jobs.length === 1,
      children: () => toTasks(graph),
    };
  }

  function toTasks({ job, tasks }: JobGraph): Entry[] {
    const latest = history.latestTasks(job);
    return tasks.map(({ key, layer, description }) => {
      const progress = latest.find((task) => task.key === key);
      const item = {
        label: key,
        description:
          progress?.state === "SUCCESS"
            ? describeWork(progress)
            : ((progress && STATE_LABELS[progress.state]) ?? layer),
        tooltip: progress?.failure?.message ?? description,
        iconPath: progress ? iconOf(progress.state) : new ThemeIcon("notebook"),
        contextValue: "task",
      };
      return { key, job, task: key, item, opens: "openTask" };
    });
  }

  const [view, ...rest] = createTree("assay.jobs", () => project.jobs.map(toJob), [
    project.onDidChange,
    history.onDidChange,
  ]);
  const describe = project.onDidChange(() => {
    const errors = project.problems.filter(({ severity }) => severity === "error").length;
    view.description = project.bundle?.target;
    view.message =
      errors > 0 && project.jobs.length > 0
        ? `The bundle has ${countOf(errors, "error")}. See the Problems panel.`
        : undefined;
  });
  return [view, describe, ...rest];
}
