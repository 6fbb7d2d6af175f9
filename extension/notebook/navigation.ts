import {
  commands,
  Diagnostic,
  type Disposable,
  languages,
  type NotebookCell,
  NotebookCellKind,
  NotebookEditorRevealType,
  NotebookRange,
  Range,
  TabInputWebview,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import type { Place } from "../../lakehouse/error.js";
import { command } from "../command.js";
import { maybeJob } from "../project/commands.js";
import type { Project } from "../project/project.js";
import type { RunHistory } from "../runs/history.js";
import { linesOf, NOTEBOOK_TYPE } from "./serializer.js";

export function registerNavigation(project: Project, history: RunHistory): Disposable[] {
  const failures = languages.createDiagnosticCollection("assay-run");
  /** The latest run when the mark was made. A later one makes it old news. */
  let markedAt: string | undefined;
  return [
    failures,
    workspace.onDidChangeTextDocument(({ document }) => failures.delete(document.uri)),
    history.onDidEnd(({ id }) => {
      if (id !== markedAt) failures.clear();
    }),
    command("openTask", async ({ job = "", run, task: key }) => {
      const graph = run === undefined ? await maybeJob(project, job) : history.find(run).graph;
      const task = graph?.tasks.find((each) => each.key === key);
      if (!task) return;
      // Beside the DAG, and not over it.
      const fromDag = window.tabGroups.activeTabGroup.activeTab?.input instanceof TabInputWebview;
      const viewColumn = fromDag ? ViewColumn.Beside : ViewColumn.Active;
      if (!task.file || !/\.(nb\.ts|ipynb)$/.test(task.file))
        return openText(task.file ? { file: task.file } : task.place, viewColumn);

      const tasks = run === undefined ? history.latestTasks(job) : history.find(run).tasks;
      const failure = tasks.find((each) => each.key === key && each.state !== "CANCELED")?.failure;
      const line =
        failure?.place?.file === task.file && task.file.endsWith(".nb.ts") ? failure.place.line : undefined;
      const found = await openNotebookAt({ file: task.file, line }, failure?.cell, viewColumn);
      if (!found || !failure) return;
      markedAt = history.runs[0]?.id;
      const mark = new Diagnostic(found.range, `The run failed here. ${failure.message}`);
      failures.set(found.cell.document.uri, [Object.assign(mark, { source: "Assay" })]);
    }),
  ];
}

async function openText({ file, line = 1 }: Place, viewColumn: ViewColumn): Promise<void> {
  await window.showTextDocument(Uri.file(file), {
    viewColumn,
    selection: new Range(line - 1, 0, line - 1, 0),
  });
}

/** Opens a notebook at a line of its file, or else at a cell. */
export async function openNotebookAt(
  { file, line }: Place,
  index?: number,
  viewColumn = ViewColumn.Active,
): Promise<{ cell: NotebookCell; range: Range } | undefined> {
  const uri = Uri.file(file);
  await commands.executeCommand(
    "vscode.openWith",
    uri,
    file.endsWith(".ipynb") ? "jupyter-notebook" : NOTEBOOK_TYPE,
    viewColumn,
  );
  const notebook = await workspace.openNotebookDocument(uri);
  const lines = linesOf(notebook);
  const at =
    line === undefined
      ? index
      : Math.max(
          0,
          lines.findLastIndex((start) => start <= line),
        );
  if (at === undefined || at >= notebook.cellCount) return undefined;

  const cell = notebook.cellAt(at);
  const within =
    line === undefined ? 0 : Math.max(0, Math.min(line - (lines[at] ?? 1), cell.document.lineCount - 1));
  const { range: whole, firstNonWhitespaceCharacterIndex } = cell.document.lineAt(within);
  const range = whole.with(whole.start.with(undefined, firstNonWhitespaceCharacterIndex));
  const selections = [new NotebookRange(at, at + 1)];
  const editor = await window.showNotebookDocument(notebook, {
    viewColumn: window.activeNotebookEditor?.viewColumn,
    selections,
  });
  editor.revealRange(new NotebookRange(at, at + 1), NotebookEditorRevealType.InCenterIfOutsideViewport);
  if (cell.kind === NotebookCellKind.Code) {
    await window.showTextDocument(cell.document, {
      viewColumn: editor.viewColumn,
      selection: new Range(range.start, range.start),
    });
  }
  return { cell, range };
}
