import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import { innerAction, type Job, type NotebookAction, type Parameters } from "../bundle/model.js";

/** What a run may set: the job's parameters, and those that its notebooks are given. */
export function parameterNames({ parameters, tasks }: Job): string[] {
  const ofTasks = tasks
    .map(innerAction)
    .flatMap((action) => (action.kind === "notebook" ? Object.keys(action.parameters) : []));
  return [...new Set([...Object.keys(parameters), ...ofTasks])];
}

export function checkParameters(job: Job, given: Parameters): void {
  const known = parameterNames(job);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const advice =
    known.length > 0
      ? ` Its parameters are: ${known.join(", ")}.`
      : ' Declare it under the job\'s "parameters".';
  throw new AssayError(
    `The job "${job.key}" has no parameter "${unknown}".${didYouMean(unknown, known) || advice}`,
  );
}

/** A job's parameter wins over a task's own, which then is never resolved. */
export function ownParameters(action: NotebookAction, ofJob: Parameters): Parameters {
  return Object.fromEntries(
    Object.entries(action.parameters).filter(([name]) => !Object.hasOwn(ofJob, name)),
  );
}
