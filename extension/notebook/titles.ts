import {
  CodeLens,
  commands,
  type Disposable,
  EventEmitter,
  languages,
  type NotebookCell,
  NotebookEdit,
  Range,
  type TextDocument,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { OUTPUT_TYPE } from "../runs/files.js";
import { cellOf, NOTEBOOK_TYPE } from "./serializer.js";

/** A cell's title stands above its first line, where a click edits it. */
export function registerTitles(): Disposable[] {
  const changed = new EventEmitter<void>();
  return [
    languages.registerCodeLensProvider([{ notebookType: NOTEBOOK_TYPE }, { notebookType: OUTPUT_TYPE }], {
      onDidChangeCodeLenses: changed.event,
      provideCodeLenses(document) {
        const cell = maybeCell(document);
        const title = cell && cellOf(cell).title;
        if (!title) return [];
        const command = cell.notebook.notebookType === NOTEBOOK_TYPE ? "assay.setTitle" : "";
        return [
          new CodeLens(new Range(0, 0, 0, 0), { title, command, tooltip: "Rename", arguments: [cell] }),
        ];
      },
    }),
    workspace.onDidChangeNotebookDocument(
      ({ cellChanges }) => cellChanges.some(({ metadata }) => metadata) && changed.fire(),
    ),
    commands.registerCommand("assay.setTitle", setTitle),
  ];
}

/** The cell whose text this is. */
export function maybeCell(document: TextDocument): NotebookCell | undefined {
  return workspace.notebookDocuments
    .flatMap((notebook) => notebook.getCells())
    .find((cell) => cell.document === document);
}

async function setTitle(given?: NotebookCell): Promise<void> {
  const editor = window.activeNotebookEditor;
  const cell = given ?? editor?.notebook.cellAt(editor.selection.start);
  if (!cell) return;
  const title = await window.showInputBox({
    title: "Cell title",
    value: cellOf(cell).title,
    prompt: "Leave it empty for none.",
  });
  if (title === undefined) return;
  const edit = new WorkspaceEdit();
  edit.set(cell.notebook.uri, [
    NotebookEdit.updateCellMetadata(cell.index, { ...cell.metadata, title: title.trim() || undefined }),
  ]);
  await workspace.applyEdit(edit);
}
