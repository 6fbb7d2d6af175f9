import { AssayError, messageOf } from "../../../lakehouse/error.js";
import { didYouMean } from "../../../lakehouse/suggest.js";
import type { Json } from "../../../lakehouse/values.js";
import { createRedact } from "../../secrets.js";
import { currentHost } from "../current-host.js";

/** The same limit as Databricks has. */
const MAX_BYTES = 48 * 1024;

export interface TaskValueFallbacks {
  /** For when the task did not set the value. */
  default?: Json;
  /** For when the notebook runs outside a job. */
  debugValue?: Json;
}

export const taskValues = {
  /** Passes a small JSON value to the tasks downstream. */
  set(key: string, value: unknown): void {
    const json = toJsonText(key, value);
    if (Buffer.byteLength(json) > MAX_BYTES) {
      throw new AssayError(
        `The task value "${key}" is larger than 48 KiB. Pass large results through a table.`,
      );
    }
    if (createRedact()(json) !== json) {
      throw new AssayError(
        `The task value "${key}" holds a secret, and task values are stored. Read the secret in each task.`,
      );
    }
    currentHost().setTaskValue(key, JSON.parse(json) as Json);
  },

  /** A value that an upstream task set. */
  get(taskKey: string, key: string, fallbacks: TaskValueFallbacks = {}): Json {
    const { taskValues: byTask } = currentHost().context;
    if (!byTask) {
      const value = fallbacks.debugValue === undefined ? fallbacks.default : fallbacks.debugValue;
      if (value !== undefined) return value;
      throw new AssayError(
        `The task value "${key}" of "${taskKey}" exists only in a job's run. Give get() a { debugValue } to use outside one.`,
      );
    }
    const values = Object.hasOwn(byTask, taskKey) ? byTask[taskKey] : undefined;
    if (!values) {
      throw new AssayError(
        `"${taskKey}" is not a task upstream of this one.${didYouMean(taskKey, Object.keys(byTask))}`,
      );
    }
    const value = Object.hasOwn(values, key) ? values[key] : fallbacks.default;
    if (value !== undefined) return value;
    throw new AssayError(
      `The task "${taskKey}" set no value named "${key}".${didYouMean(key, Object.keys(values))}`,
    );
  },
};

function toJsonText(key: string, value: unknown): string {
  try {
    return JSON.stringify(value ?? null, (_, inner: unknown) => {
      const isLost = typeof inner === "number" ? !Number.isFinite(inner) : typeof inner === "function";
      if (isLost || inner instanceof Map || inner instanceof Set || inner instanceof Promise) {
        throw new TypeError(
          `JSON cannot hold ${typeof inner === "number" ? inner : `a ${(inner as object).constructor.name}`}`,
        );
      }
      return inner;
    });
  } catch (cause) {
    throw new AssayError(`The task value "${key}" is not JSON: ${messageOf(cause)}.`, { cause });
  }
}
