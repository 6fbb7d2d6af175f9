import type { ActionResult } from "./context.js";
import type { Ending } from "./scheduler.js";

/** The result of a task that is made of others, by their names. */
export function summarizeInner(ended: ReadonlyMap<string, Ending>): ActionResult {
  const rows = [...ended.values()].reduce((sum, ending) => sum + ending.rows, 0);
  const failed = [...ended].filter(([, { failure }]) => failure);
  const [name, first] = failed[0] ?? [];
  if (!first?.failure) return { rows };
  const message = `${failed.length} of ${ended.size} failed. ${name ?? ""}: ${first.failure.message}`;
  return { rows, failure: { ...first.failure, message } };
}
