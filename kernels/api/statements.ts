import { tokenize } from "../../lakehouse/sql/tokenize.js";

/** The text of each statement in a script, as it was written. */
export function splitStatements(script: string): string[] {
  const statements: string[] = [];
  let start = 0;
  let hasCode = false;
  for (const { kind, text, offset } of tokenize(script)) {
    if (text === ";") {
      if (hasCode) statements.push(script.slice(start, offset));
      [start, hasCode] = [offset + 1, false];
    } else if (kind !== "space" && kind !== "comment") {
      hasCode = true;
    }
  }
  return hasCode ? [...statements, script.slice(start)] : statements;
}
