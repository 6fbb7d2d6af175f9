import { currentHost } from "../current-host.js";
import { fs } from "./fs.js";
import { notebook } from "./notebook.js";
import { secrets } from "./secrets.js";
import { taskValues } from "./task-values.js";
import type { NumberLimits } from "./widgets.js";

const widgets = {
  /** Declares a parameter that takes any text. */
  text(name: string, defaultValue: string, label?: string): void {
    currentHost().widgets.declare({ name, type: "text", defaultValue, label });
  },
  /** Declares a parameter that takes one of a few values. */
  dropdown(name: string, defaultValue: string, choices: readonly string[], label?: string): void {
    currentHost().widgets.declare({ name, type: "dropdown", defaultValue, choices: [...choices], label });
  },
  /** The value that the job, the command line or the editor gave, or else the widget's default. */
  get: (name: string): string => currentHost().widgets.get(name),
  /** The value as a number. Anything else, or a number out of range, is an error that names the parameter. */
  getNumber: (name: string, limits?: NumberLimits): number => currentHost().widgets.getNumber(name, limits),
  /** The value as a path. A relative one starts from where it was typed, and an empty one stays empty. */
  getPath: (name: string): string => currentHost().widgets.getPath(name),
  getAll: (): Record<string, string> =>
    Object.fromEntries(currentHost().widgets.names.map((name) => [name, currentHost().widgets.get(name)])),
  remove: (name: string): void => currentHost().widgets.remove(name),
  removeAll: (): void => currentHost().widgets.remove(),
};

/** Parameters, other notebooks, values shared between tasks, files and secrets. */
export const dbutils = { widgets, notebook, jobs: { taskValues }, fs, secrets };
