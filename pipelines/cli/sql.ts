import { text as readAll } from "node:stream/consumers";
import type { Command } from "commander";
import { splitStatements } from "../../kernels/api/statements.js";
import type { Session } from "../../lakehouse/session.js";
import { isQuery } from "../../lakehouse/sql/statements.js";
import type { Rows } from "../../lakehouse/values.js";
import { printRows } from "../terminal/rows.js";
import { type GlobalOptions, outputOf, UsageError } from "./options.js";
import { addNamespaceOptions, type NamespaceOptions, withSession } from "./session.js";
import { openWorkspace } from "./workspace.js";

export function define(command: Command): void {
  addNamespaceOptions(command)
    .description(
      "Runs Spark SQL statements, and prints the last result as table, json or csv. Personal data is not masked.",
    )
    .argument("<query>", "the SQL, or - to read it from the standard input")
    .action(async (query: string) => {
      const options = command.optsWithGlobals<GlobalOptions & NamespaceOptions>();
      const output = outputOf(options, ["table", "json", "csv"]);
      const statements = splitStatements(query === "-" ? await readAll(process.stdin) : query);
      const last = statements.pop();
      if (last === undefined) throw new UsageError("The query is empty.");
      await withSession(await openWorkspace(options), options, async (session) => {
        for (const statement of statements) await session.query(statement);
        await printRows(run(session, last), output);
      });
    });
}

async function* run(session: Session, statement: string): AsyncIterable<Rows> {
  if (isQuery(statement)) yield* session.stream(statement);
  else yield await session.query(statement);
}
