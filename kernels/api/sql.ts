import type { Session } from "../../lakehouse/session.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import { isQuery } from "../../lakehouse/sql/statements.js";
import { tokenize } from "../../lakehouse/sql/tokenize.js";
import { fromCaller } from "./callers.js";
import { currentHost } from "./current-host.js";
import { DataFrame } from "./dataframe.js";
import { fillTemplate, Fragment, toOutline, toSql } from "./fragment.js";
import { quoteName, type SqlValue } from "./literal.js";
import { splitStatements } from "./statements.js";

/** What may stand in a `${…}`. A value is always data. */
export type SqlHole = SqlValue | Fragment | DataFrame;

/**
 * A query gives a lazy frame. Any other statement, such as `MERGE`, starts at once, and later calls wait
 * for it.
 */
export function sql(template: TemplateStringsArray, ...values: SqlHole[]): DataFrame {
  return frameOf(fillTemplate(template, values));
}

/** One name, such as a column's, whatever characters it holds. Several are joined by dots. */
sql.id = (...parts: [string, ...string[]]): Fragment => new Fragment([parts.map(quoteIdentifier).join(".")]);

/** A table's name, of one to three dotted parts. */
sql.table = (name: string): Fragment => new Fragment([quoteName(name)]);

/** Part of a statement, to be put into others. */
sql.fragment = (template: TemplateStringsArray, ...values: SqlHole[]): Fragment =>
  fillTemplate(template, values);

/** Text that you trust, as SQL. Nothing in it is escaped. */
sql.raw = (text: string): Fragment =>
  new Fragment([tokenize(text).at(-1)?.kind === "comment" ? `${text}\n` : text]);

/** Values or fragments with SQL, such as `" AND "`, between them. */
sql.join = (items: readonly SqlHole[], separator = ", "): Fragment =>
  new Fragment(items.flatMap((item, i) => [...(i > 0 ? [separator] : []), ...Fragment.piecesOf(item)]));

export function frameOf(script: Fragment): DataFrame {
  const run = async (session: Session) => runScript(session, await toSql(script, session));
  if (isQuery(toOutline(script))) return new DataFrame(run);

  const result = fromCaller(currentHost().withSession(run));
  const frame = () => new DataFrame(() => result, result);
  // So that `await` and `try` around a statement do what they seem to.
  const finished = () => result.then(frame);
  const then: Promise<DataFrame>["then"] = (resolve, reject) => finished().then(resolve, reject);
  return Object.assign(frame(), { then });
}

/** Runs each statement but a final query, and gives a query for the last result if there is one. */
async function runScript(session: Session, script: string): Promise<string | undefined> {
  const statements = splitStatements(script);
  const last = statements.pop();
  for (const statement of statements) await session.query(statement);
  if (last === undefined || isQuery(last)) return last;
  const result = await session.query(last);
  return result.columns.length > 0 ? session.values(result) : undefined;
}
