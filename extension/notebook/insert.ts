import {
  commands,
  type NotebookCell,
  NotebookEdit,
  type NotebookEditor,
  NotebookRange,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { TABLE_MIME } from "../../kernels/protocol.js";
import { textOf } from "../language/notebook-text.js";
import type { SpareKernel } from "../project/spare-kernel.js";
import { toCellData } from "./serializer.js";

/** Adds a cell under the one that displayed a result, and runs it. */
export async function insertBelowResult(
  editor: NotebookEditor,
  compiler: SpareKernel,
  resultId: string,
  write: (frame?: string) => Promise<string>,
): Promise<void> {
  const { notebook } = editor;
  const cell = notebook.getCells().find((each) => tablesOf(each).some((table) => table.includes(resultId)));
  const isAlone = cell && tablesOf(cell).length === 1;
  const frame = isAlone
    ? await (await compiler.get()).request("displayedFrame", { ...textOf(notebook), cell: cell.index })
    : null;
  const data = toCellData({ language: "typescript", source: await write(frame ?? undefined) });

  const start = cell ? cell.index + 1 : editor.selection.end;
  const edit = new WorkspaceEdit();
  edit.set(notebook.uri, [NotebookEdit.insertCells(start, [data])]);
  await workspace.applyEdit(edit);
  editor.selection = new NotebookRange(start, start + 1);
  editor.revealRange(editor.selection);
  await commands.executeCommand("notebook.cell.execute", {
    ranges: [{ start, end: start + 1 }],
    document: notebook.uri,
  });
}

function tablesOf({ outputs }: NotebookCell): Buffer[] {
  return outputs
    .flatMap(({ items }) => items)
    .flatMap(({ mime, data }) => (mime === TABLE_MIME ? [Buffer.from(data)] : []));
}
