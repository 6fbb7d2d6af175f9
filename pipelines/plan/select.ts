import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import type { Job } from "../bundle/model.js";
import { withAncestors, withDescendants } from "./order.js";

/** The tasks that `--only` names. `+b` adds what `b` needs, and `c+` what follows `c`. */
export function selectTasks({ key: job, tasks }: Job, selectors: string[]): Set<string> {
  const keys = tasks.map(({ key }) => key);
  const selected = selectors.flatMap((selector) => {
    const key = selector.replace(/^\+|\+$/g, "");
    if (!keys.includes(key)) {
      throw new AssayError(
        `The job "${job}" has no task "${key}".${didYouMean(key, keys) || ` Its tasks are: ${keys.join(", ")}.`}`,
      );
    }
    return [
      key,
      ...(selector.startsWith("+") ? withAncestors(tasks, [key]) : []),
      ...(selector.endsWith("+") ? withDescendants(tasks, [key]) : []),
    ];
  });
  return new Set(selected);
}
