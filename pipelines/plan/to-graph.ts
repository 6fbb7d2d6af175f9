import { AssayError } from "../../lakehouse/error.js";
import { innerAction, type Job, type Parameters, type Task, valuesOf } from "../bundle/model.js";
import type { JobGraph } from "./graph.js";
import { ownParameters } from "./parameters.js";
import { newIdentity, resolveJobParameters, resolveParameters } from "./references.js";

export function toGraph(job: Job): JobGraph {
  const { key, name, description, place, parameters } = job;
  return {
    job: key,
    name,
    description,
    place,
    parameters: Object.entries(parameters).map(([name, { value }]) => ({ name, default: value })),
    tasks: job.tasks.map((task) => {
      const action = innerAction(task);
      const widgets = defaultWidgets(job, task);
      return {
        key: task.key,
        type: task.action.type,
        description: task.description,
        layer: task.layer,
        file: action.kind === "notebook" ? action.file : undefined,
        parameters: valuesOf(widgets),
        parameterBases: basesOf(widgets),
        depends_on: task.dependsOn.map(({ key, outcome }) => ({ task_key: key, outcome })),
        place: task.place,
      };
    }),
  };
}

export function basesOf(parameters: Parameters): Record<string, string> {
  return Object.fromEntries(Object.entries(parameters).map(([name, { base }]) => [name, base]));
}

/** What a task's notebook gets outside a run. A value that only a run could give is left to the widget's default. */
export function defaultWidgets(job: Job, task: Task): Parameters {
  const action = innerAction(task);
  if (action.kind !== "notebook") return {};
  const identity = newIdentity();
  const parameters = orNothing(() => resolveJobParameters(job, {}, identity));
  const scope = { job, identity, parameters, task: { key: task.key, attempt: 1, file: action.file } };
  const own = Object.entries(ownParameters(action, parameters))
    .filter(([, { value }]) => !/\{\{\s*input\b/.test(value))
    .flatMap(([name, parameter]) =>
      Object.entries(orNothing(() => resolveParameters({ [name]: parameter }, scope))),
    );
  return { ...Object.fromEntries(own), ...parameters };
}

function orNothing(resolve: () => Parameters): Parameters {
  try {
    return resolve();
  } catch (error) {
    if (error instanceof AssayError) return {};
    throw error;
  }
}
