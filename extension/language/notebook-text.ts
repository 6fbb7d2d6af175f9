import { type NotebookDocument, type Position, Range, type TextDocument } from "vscode";
import type { Cursor, NotebookText, Span } from "../../kernels/language/questions.js";
import { cellOf } from "../notebook/serializer.js";
import { maybeCell } from "../notebook/titles.js";

/** The cells as they are typed, with their own line ends, so that offsets hold. */
export function textOf(notebook: NotebookDocument): NotebookText {
  const cells = notebook
    .getCells()
    .map((cell) => ({ language: cellOf(cell).language, source: cell.document.getText() }));
  return { path: notebook.uri.fsPath, cells };
}

export function maybeQuestion(
  document: TextDocument,
  position: Position,
): (NotebookText & Cursor) | undefined {
  const cell = maybeCell(document);
  if (!cell || cellOf(cell).language !== "typescript") return undefined;
  return { ...textOf(cell.notebook), cell: cell.index, offset: document.offsetAt(position) };
}

export function toRange(document: TextDocument, { start, end }: Span): Range {
  return new Range(document.positionAt(start), document.positionAt(end));
}
