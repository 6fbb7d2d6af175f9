import { AssayError, messageOf } from "../error.js";

/** DuckDB's error as a user should see it. The SQL that it quotes is the bridge's, so that part goes. */
export function explain(error: unknown, sql: string): AssayError {
  if (error instanceof AssayError) return error;
  if (messageOf(error).startsWith("INTERRUPT")) return new AssayError("The query was interrupted.");
  const message = messageOf(error)
    .replace(/^Failed to (extract statements|prepare): /, "")
    .replace(/\s*\n(LINE \d+:|\s*Candidate functions:|Possible solutions:)[^]*/, "")
    .replace(/^Parser Error: syntax error/, "SQL syntax error")
    .replace(/^(Binder|Catalog|Conversion|Invalid Input|Parser|IO|Out of Range|Not implemented) Error: /, "")
    .replace(/^Referenced column (".*") not found in FROM clause.*/, "There is no column $1.")
    .replace(/^Scalar Function with name (.*) does not exist!/, "There is no function $1.")
    .replace(/\s*Candidate bindings: (?:: )?("[^"]*").*/, " Did you mean $1?")
    .replace(/\s*\n\s*/g, " ");
  const isGone = /^(No files found that match the pattern|Cannot open file) ".*\.parquet"/.test(message);
  const hint = isGone ? ". If it belonged to an old version of a table, VACUUM has removed it." : "";
  return new AssayError(message + hint, { cause: error, details: { sql } });
}
