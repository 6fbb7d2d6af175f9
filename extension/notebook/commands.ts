import {
  commands,
  type Disposable,
  NotebookData,
  Range,
  TabInputNotebook,
  TabInputText,
  window,
  workspace,
} from "vscode";
import { AssayError } from "../../lakehouse/error.js";
import { command } from "../command.js";
import { openNotebookAt } from "./navigation.js";
import { linesOf, NOTEBOOK_TYPE, toCellData } from "./serializer.js";
import type { Sessions } from "./sessions.js";

export function registerNotebookCommands(sessions: Sessions): Disposable[] {
  return [
    command("toggleSource", toggleSource),
    command("newNotebook", () => openNewNotebook("")),
    command("restartKernel", async () => {
      await sessions.active?.stop();
      window.setStatusBarMessage("$(debug-restart) Kernel restarted", 4000);
    }),
  ];
}

export async function openNewNotebook(source: string): Promise<void> {
  const data = new NotebookData([toCellData({ language: "typescript", source })]);
  await window.showNotebookDocument(await workspace.openNotebookDocument(NOTEBOOK_TYPE, data));
}

/** Goes between a notebook and its text, at the same place. The notebook stays open, so it keeps its kernel. */
async function toggleSource(): Promise<void> {
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  const { activeNotebookEditor: cells, activeTextEditor: text } = window;
  if (input instanceof TabInputNotebook && cells) {
    if (cells.notebook.isUntitled) throw new AssayError("Save the notebook to see its source.");
    if (cells.notebook.isDirty) await cells.notebook.save();
    const line = (linesOf(cells.notebook)[cells.selection.start] ?? 1) - 1;
    await commands.executeCommand("vscode.openWith", input.uri, "default", {
      selection: new Range(line, 0, line, 0),
      preview: false,
    });
  } else if (input instanceof TabInputText && text) {
    const tab = window.tabGroups.activeTabGroup.activeTab;
    if (text.document.isDirty) await text.document.save();
    await openNotebookAt({ file: input.uri.fsPath, line: text.selection.active.line + 1 });
    if (tab) await window.tabGroups.close(tab, true).then(undefined, () => undefined);
  }
}
