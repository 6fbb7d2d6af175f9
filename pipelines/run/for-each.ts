import { AssayError } from "../../lakehouse/error.js";
import type { Json } from "../../lakehouse/values.js";
import type { ForEachAction } from "../bundle/model.js";
import { resolveText } from "../plan/references.js";
import type { ActionResult, AttemptContext } from "./context.js";
import { summarizeInner } from "./inner.js";
import type { Ending } from "./scheduler.js";

const MAX_INPUTS = 10_000;

/** Every item runs, even after one has failed. */
export async function runForEach(
  { inputs, concurrency, task }: ForEachAction,
  context: AttemptContext,
): Promise<ActionResult> {
  const signal = context.begin();
  const queue = parseInputs(resolveText(inputs, context.scope)).entries();
  const ended = new Map<string, Ending>();

  async function work(): Promise<void> {
    for (const [i, input] of queue) {
      if (signal.aborted) return;
      const name = `${context.name}[${i}]`;
      const ending = await context.runTask(task, {
        ...context,
        name,
        signal,
        scope: { ...context.scope, input },
      });
      ended.set(name, ending);
      context.run.emit({ event: "task_finished", task: name, ...ending });
    }
  }
  await Promise.all(Array.from({ length: concurrency }, work));
  return summarizeInner(ended);
}

function parseInputs(text: string): Json[] {
  let items: unknown;
  try {
    items = JSON.parse(keepLongNumbers(text));
  } catch {
    // Reported below.
  }
  if (!Array.isArray(items))
    throw new AssayError(
      `The inputs of a for-each task must be a JSON list, but they are: ${text.slice(0, 200)}`,
    );
  if (items.length > MAX_INPUTS)
    throw new AssayError(`A for-each task takes at most 10,000 inputs, and this one has ${items.length}.`);
  return items as Json[];
}

/** Quotes the numbers that a double would round, such as a 19-digit id. */
function keepLongNumbers(json: string): string {
  return json.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi, (token) =>
    /^-?\d{16,}$/.test(token) ? `"${token}"` : token,
  );
}
