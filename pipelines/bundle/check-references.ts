import { AssayError } from "../../lakehouse/error.js";
import { findAncestors } from "../plan/order.js";
import { findReferences, parseReference } from "../plan/references.js";
import { parameterNames } from "../plan/parameters.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import type { Job } from "./model.js";
import type { Problems } from "./problems.js";
import { entriesOf, maybeAt, maybeText, type Tree } from "./tree.js";

/** The parts of a task in which `{{…}}` is resolved. */
const RESOLVED = [
  ["notebook_task", "base_parameters"],
  ["sql_task", "parameters"],
  ["run_job_task", "job_parameters"],
  ["condition_task"],
  ["for_each_task", "inputs"],
];

interface Reach {
  upstream: Set<string>;
  inLoop: boolean;
}

/** Reports each reference that no run could resolve. */
export function checkReferences(job: Job, node: Tree, problems: Problems): void {
  function checkAll(tree: Tree | undefined, reach: Reach): void {
    if (!tree) return;
    for (const child of tree.kind === "list" ? tree.items : entriesOf(tree).values()) checkAll(child, reach);
    for (const text of findReferences(maybeText(tree) ?? "")) {
      const fault = maybeFault(text, job, reach);
      if (fault) problems.error(tree.place, fault);
    }
  }

  checkAll(maybeAt(node, "parameters"), { upstream: new Set(), inLoop: false });
  const ancestors = findAncestors(job.tasks);
  const tasks = maybeAt(node, "tasks");
  for (const task of tasks?.kind === "list" ? tasks.items : []) {
    const upstream = ancestors.get(maybeText(task, "task_key") ?? "") ?? new Set();
    for (const path of RESOLVED) {
      checkAll(maybeAt(task, ...path), { upstream, inLoop: false });
      checkAll(maybeAt(task, "for_each_task", "task", ...path), { upstream, inLoop: true });
    }
  }
}

function maybeFault(text: string, job: Job, { upstream, inLoop }: Reach): string | undefined {
  try {
    const reference = parseReference(text);
    if (reference.kind === "input" && !inLoop)
      return `{{${text}}} has a value only inside a for_each_task's task.`;
    if (reference.kind === "parameter" && !Object.hasOwn(job.parameters, reference.name)) {
      return `{{${text}}} names no parameter of this job.${didYouMean(reference.name, parameterNames(job))}`;
    }
    if ("task" in reference && !upstream.has(reference.task)) {
      return `{{${text}}} needs "${reference.task}" to be a task upstream of this one.${didYouMean(reference.task, upstream)}`;
    }
    return undefined;
  } catch (error) {
    if (error instanceof AssayError) return error.message;
    throw error;
  }
}
