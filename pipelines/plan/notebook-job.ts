import { basename } from "node:path";
import { innerAction, type Job, JOB_DEFAULTS, TASK_DEFAULTS } from "../bundle/model.js";
import { defaultWidgets } from "./to-graph.js";

/** A job of one notebook. If a task of the bundle runs that notebook, it gets the task's parameters and kernel. */
export function toNotebookJob(file: string, jobs: Job[], kernel?: string): Job {
  const [owner] = jobs.flatMap((job) =>
    job.tasks.flatMap((task) => {
      const action = innerAction(task);
      return action.kind === "notebook" && action.file === file
        ? [{ parameters: defaultWidgets(job, task), kernel: action.kernel }]
        : [];
    }),
  );
  const place = { file };
  const action = {
    kind: "notebook",
    type: "notebook_task",
    file,
    parameters: {},
    kernel: kernel ?? owner?.kernel,
  } as const;
  return {
    ...JOB_DEFAULTS,
    key: basename(file),
    name: basename(file),
    place,
    parameters: owner?.parameters ?? {},
    maxConcurrentRuns: Number.MAX_SAFE_INTEGER,
    tasks: [{ ...TASK_DEFAULTS, key: basename(file).replace(/(\.nb)?\.\w+$/, ""), place, action }],
  };
}
