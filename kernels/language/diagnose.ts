import ts from "typescript";
import { outline } from "./outline.js";
import type { CellProblem, NotebookText } from "./questions.js";
import { load } from "./service.js";

/** Errors that come only from joining cells into one module: the kernel allows all of these. */
const artefacts = new Set([
  1184, // `export` in a block
  1232, // `import` in a block
  1233, // `export {}` in a block
  2403, // a `var` declared again with another type
]);
const DUPLICATE_NAME = 2300;

/** The syntax errors of each cell, and the type errors of the cells that have none. */
export function diagnose(notebook: NotebookText): CellProblem[] {
  const syntax = notebook.cells.flatMap(({ language, source }, cell) =>
    language === "typescript"
      ? outline(source).syntaxErrors.map((error) => toProblem(error, cell, error.start ?? 0))
      : [],
  );
  const { service, file, module } = load(notebook);
  const types = service.getSemanticDiagnostics(file).flatMap((error) => {
    const cursor = module.maybeCursor(error.start ?? -1);
    if (!cursor || artefacts.has(error.code)) return [];
    const problem = toProblem(error, cursor.cell, cursor.offset);
    const source = notebook.cells[cursor.cell]?.source ?? "";
    const isImported = outline(source).imported.includes(source.slice(problem.start, problem.end));
    return error.code === DUPLICATE_NAME && isImported ? [] : [problem];
  });
  return [...syntax, ...types];
}

function toProblem(
  { length = 0, messageText, code }: ts.Diagnostic,
  cell: number,
  start: number,
): CellProblem {
  return {
    cell,
    start,
    end: start + length,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    code,
  };
}
