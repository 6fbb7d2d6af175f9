import {
  commands,
  type Disposable,
  EventEmitter,
  NotebookCellStatusBarAlignment,
  NotebookCellStatusBarItem,
  type NotebookDocument,
  notebooks,
} from "vscode";
import { AssayError } from "../../lakehouse/error.js";
import { command } from "../command.js";
import { askValue, askValues, type Setting } from "../runs/values.js";
import { NOTEBOOK_TYPE } from "./serializer.js";
import type { NotebookSession } from "./session.js";
import type { Sessions } from "./sessions.js";

const WIDGET_CALL = /widgets\s*\.\s*\w+\(\s*["']([^"']+)["']/g;
const LONGEST_SHOWN = 28;

/** Each widget stands under the first cell that names it, and all of them behind the toolbar's Parameters. */
export function registerWidgets(sessions: Sessions): Disposable[] {
  const changed = new EventEmitter<void>();
  return [
    sessions.onDidChange(() => changed.fire()),
    notebooks.registerNotebookCellStatusBarItemProvider(NOTEBOOK_TYPE, {
      onDidChangeCellStatusBarItems: changed.event,
      provideCellStatusBarItems({ notebook, index }) {
        const named = notebook
          .getCells()
          .map(({ document }) => [...document.getText().matchAll(WIDGET_CALL)].map(([, name]) => name));
        const here = settingsOf(sessions.of(notebook)).filter(
          ({ name }) => named.findIndex((names) => names.includes(name)) === index,
        );
        return here.map((setting) => toItem(notebook, setting));
      },
    }),
    commands.registerCommand("assay.setWidget", async (notebook: NotebookDocument, setting: Setting) => {
      const session = sessions.of(notebook);
      const value = await askValue(setting);
      if (value === undefined) return;
      const others = Object.entries(session.overrides).filter(([name]) => name !== setting.name);
      await session.setOverrides(
        Object.fromEntries(value === setting.defaultValue ? others : [...others, [setting.name, value]]),
      );
    }),
    command("setParameters", async () => {
      const session = sessions.active;
      const settings = session ? settingsOf(session) : [];
      if (settings.length === 0)
        throw new AssayError(
          'This notebook has no parameters yet. Declare one with dbutils.widgets.text("name", "default") and run its cell.',
        );
      const from = session?.owner ? `, from ${session.owner.job.job}` : "";
      const values = await askValues(`Parameters${from}`, "$(check) Use these for the next cells", settings);
      if (values) await session?.setOverrides(values);
    }),
  ];
}

function settingsOf({ widgets, owner, overrides }: NotebookSession): Setting[] {
  const fromJob = new Map(Object.entries(owner?.task.parameters ?? {}));
  const set = new Map(Object.entries(overrides));
  return [...new Set([...widgets.map(({ name }) => name), ...fromJob.keys(), ...set.keys()])].map((name) => {
    const widget = widgets.find((each) => each.name === name);
    const defaultValue = fromJob.get(name) ?? widget?.defaultValue ?? "";
    return { ...widget, name, defaultValue, value: set.get(name) ?? defaultValue };
  });
}

function toItem(notebook: NotebookDocument, setting: Setting): NotebookCellStatusBarItem {
  const { name, value, defaultValue } = setting;
  const shown = value.length > LONGEST_SHOWN ? `…${value.slice(-LONGEST_SHOWN)}` : value || "empty";
  const item = new NotebookCellStatusBarItem(
    `$(${value === defaultValue ? "settings" : "edit"}) ${name}: ${shown}`,
    NotebookCellStatusBarAlignment.Left,
  );
  item.tooltip = `Change ${setting.label ?? name} for the cells that run next`;
  item.command = { title: "Change", command: "assay.setWidget", arguments: [notebook, setting] };
  return item;
}
