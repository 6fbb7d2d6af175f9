import {
  type Disposable,
  type NotebookCell,
  NotebookCellData,
  NotebookCellKind,
  NotebookData,
  type NotebookDocument,
  workspace,
} from "vscode";
import { type Cell, fromCode } from "../../kernels/format/notebook.js";
import { parseSource, serializeSource } from "../../kernels/format/source.js";
import { AssayError } from "../../lakehouse/error.js";

export const NOTEBOOK_TYPE = "assay-notebook";
/** VS Code's own TypeScript support would check each cell as a file alone, and mark every shared name. */
export const CELL_LANGUAGE = "assay-typescript";
/** Likewise, an extension for another dialect would mark Spark SQL. */
export const SQL_LANGUAGE = "assay-sql";

const LANGUAGE_IDS = {
  typescript: CELL_LANGUAGE,
  magic: CELL_LANGUAGE,
  sql: SQL_LANGUAGE,
  markdown: "markdown",
};

export function registerSerializer(): Disposable {
  return workspace.registerNotebookSerializer(
    NOTEBOOK_TYPE,
    {
      deserializeNotebook: (bytes) => new NotebookData(parseSource(decode(bytes)).cells.map(toCellData)),
      serializeNotebook: ({ cells }) =>
        Buffer.from(
          serializeSource({
            cells: cells.map(({ languageId, value, metadata }) => toCell(languageId, value, metadata)),
          }),
        ),
    },
    { transientOutputs: true },
  );
}

export function toCellData({ language, source, title, stored }: Cell): NotebookCellData {
  const kind = language === "markdown" ? NotebookCellKind.Markup : NotebookCellKind.Code;
  const data = new NotebookCellData(kind, source, LANGUAGE_IDS[language]);
  data.metadata = { title, stored };
  return data;
}

/** A cell as it now stands in the editor. */
export function cellOf({ document, metadata }: NotebookCell): Cell {
  return toCell(document.languageId, document.getText().replaceAll("\r\n", "\n"), metadata);
}

/** The line of the file on which each cell would start if the notebook were saved now. */
export function linesOf(notebook: NotebookDocument): number[] {
  return parseSource(serializeSource({ cells: notebook.getCells().map(cellOf) })).cells.map(
    ({ line = 1 }) => line,
  );
}

function toCell(
  languageId: string,
  source: string,
  { title, stored }: Pick<Cell, "title" | "stored"> = {},
): Cell {
  return { language: toLanguage(languageId, source), source, title, stored };
}

function toLanguage(languageId: string, source: string): Cell["language"] {
  if (languageId === "markdown") return "markdown";
  if (languageId === SQL_LANGUAGE || languageId === "sql") return "sql";
  return fromCode(source).language === "magic" ? "magic" : "typescript";
}

/** Strict, because saving would write a replacement character over each byte that was misread. */
function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (cause) {
    throw new AssayError(
      'This notebook is not UTF-8. Open it in the text editor, and use "Save with Encoding".',
      { cause },
    );
  }
}
