import { existsSync } from "node:fs";
import { dirname, extname, isAbsolute, resolve } from "node:path";
import {
  describeMissingNotebook,
  isRunnable,
  maybeNotebook,
  needsKernel,
} from "../../kernels/format/read.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import { type Action, type NotebookAction, type Parameters, toParameters } from "./model.js";
import type { Problems } from "./problems.js";
import { CLOUD_TASK_TYPES, type TaskSettings } from "./schema-task.js";
import { entriesOf, keyPlaceOf, maybeText, nearest, type Tree } from "./tree.js";

const TYPES = ["notebook_task", "sql_task", "condition_task", "for_each_task", "run_job_task"];

export interface BuildContext {
  problems: Problems;
  /** The keys of the bundle's jobs. */
  jobs: string[];
}

export function checkOneType(key: string, node: Tree, { problems }: BuildContext): void {
  const types = [...entriesOf(node).keys()].filter((name) => name.endsWith("_task"));
  if (types.length > 1)
    problems.error(node.place, `The task "${key}" can have one type, but it has ${types.join(" and ")}.`);
}

/** The action of any task but a for-each. */
export function buildAction(settings: TaskSettings, node: Tree, context: BuildContext): Action {
  const action = chooseAction(settings, node, context);
  if (action.kind === "unsupported" && action.reason) {
    context.problems.warn(
      keyPlaceOf(nearest(node, action.type)),
      `The task "${settings.task_key}" cannot run here: ${action.reason}.`,
    );
  }
  return action;
}

function chooseAction(settings: TaskSettings, node: Tree, context: BuildContext): Action {
  const { notebook_task: notebook, sql_task: sql, condition_task: condition, run_job_task: call } = settings;
  if (notebook) {
    const task = nearest(node, "notebook_task");
    const parameters = parametersAt(task, "base_parameters", notebook.base_parameters);
    const action = {
      type: "notebook_task",
      file: notebook.notebook_path,
      parameters,
      kernel: notebook.kernel ?? settings.kernel,
    } as const;
    return locate(action, nearest(task, "notebook_path"), maybeText(task, "source"), context);
  }
  if (sql?.file) {
    const task = nearest(node, "sql_task");
    const action = {
      type: "sql_task",
      file: sql.file.path,
      parameters: parametersAt(task, "parameters", sql.parameters),
    } as const;
    return locate(action, nearest(task, "file", "path"), maybeText(task, "file", "source"), context);
  }
  if (sql)
    return unsupported(
      "sql_task",
      "a sql_task needs a file, since saved queries, dashboards and alerts live in the cloud",
    );
  if (condition) return { kind: "condition", type: "condition_task", ...condition };
  if (call) return buildCall(call, nearest(node, "run_job_task"), context);

  const type =
    CLOUD_TASK_TYPES.find((name) => entriesOf(node).has(name)) ??
    (node.kind === "mapping" ? node.unknownType : undefined);
  if (type)
    return unsupported(
      type,
      `Assay does not run a ${type}${didYouMean(type, CLOUD_TASK_TYPES.includes(type) ? [] : TYPES).replace(/^ D(.*)$/, " (d$1)")}`,
    );
  if (!node.damaged)
    context.problems.error(
      node.place,
      `The task "${settings.task_key}" does nothing. Give it one of ${TYPES.join(", ")}.`,
    );
  return unsupported("task");
}

/** With no reason it stands for a task whose error has been reported. */
function unsupported(type: string, reason = ""): Action {
  return { kind: "unsupported", type, reason };
}

function parametersAt(task: Tree, key: string, values: Record<string, string> = {}): Parameters {
  return toParameters(values, (name) => dirname(nearest(task, key, name).place.file));
}

function locate(
  action: Omit<NotebookAction, "kind">,
  node: Tree,
  source: string | undefined,
  { problems }: BuildContext,
): Action {
  const path = resolve(dirname(node.place.file), action.file);
  const file = maybeNotebook(path);
  if (!file) {
    const inCloud = isAbsolute(action.file)
      ? /^\/(Workspace|Users|Repos|Shared)\//.test(action.file) && !existsSync(dirname(path))
      : source === "GIT";
    if (inCloud) return unsupported(action.type, `${action.file} is in a cloud workspace`);
    if (!node.damaged)
      problems.error(
        node.place,
        describeMissingNotebook(path, action.file, action.type === "sql_task" ? "SQL file" : "notebook"),
      );
    return { kind: "notebook", ...action, file: path };
  }
  if (!isRunnable(file))
    return unsupported(action.type, `${action.file} is not a kind of notebook that Assay reads`);
  if (needsKernel(file) && !action.kernel) {
    return unsupported(
      action.type,
      `a ${extname(file)} notebook needs a Jupyter kernel, named with "kernel:"`,
    );
  }
  return { kind: "notebook", ...action, file };
}

function buildCall(
  { job_id: job, job_parameters }: NonNullable<TaskSettings["run_job_task"]>,
  node: Tree,
  { problems, jobs }: BuildContext,
): Action {
  if (jobs.includes(job))
    return {
      kind: "run_job",
      type: "run_job_task",
      job,
      parameters: parametersAt(node, "job_parameters", job_parameters),
    };
  const id = nearest(node, "job_id");
  if (id.damaged) return unsupported("run_job_task");
  const hint = didYouMean(job, jobs);
  if (!hint) return unsupported("run_job_task", `the job ${job} is not in this bundle`);
  problems.error(id.place, `There is no job "${job}" in this bundle.${hint}`);
  return unsupported("run_job_task");
}
