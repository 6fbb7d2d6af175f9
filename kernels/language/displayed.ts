import ts from "typescript";
import type { NotebookText } from "./questions.js";
import { load } from "./service.js";

/** The one table that a cell's own statements show, through `display` or as its result. */
export function maybeDisplayedFrame({ cell, ...notebook }: NotebookText & { cell: number }): string | null {
  const { service, file, module } = load(notebook);
  const program = service.getProgram();
  const source = program?.getSourceFile(file);
  if (!program || !source) return null;

  const flatten = (node: ts.Statement): ts.Statement[] =>
    ts.isBlock(node) && module.maybeCursor(node.getStart())?.cell !== cell
      ? node.statements.flatMap(flatten)
      : [node];
  const statements = source.statements
    .flatMap(flatten)
    .filter((node) => module.maybeCursor(node.getStart())?.cell === cell && !ts.isEmptyStatement(node));
  const shown = statements.flatMap((statement) => {
    if (!ts.isExpressionStatement(statement)) return [];
    const { expression } = statement;
    if (ts.isCallExpression(expression) && expression.expression.getText() === "display")
      return expression.arguments.slice(0, 1);
    return statement === statements.at(-1) ? [expression] : [];
  });
  const checker = program.getTypeChecker();
  const frames = shown.flatMap((expression) => {
    const type = checker.getTypeAtLocation(expression);
    if (type.getProperty("saveAsTable")) return [expression.getText()];
    return type.getProperty("numRows") || checker.isArrayType(type)
      ? [`createDataFrame(${expression.getText()})`]
      : [];
  });
  return frames.length === 1 ? (frames[0] ?? null) : null;
}
