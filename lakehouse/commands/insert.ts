import type { Session } from "../session.js";
import type { Cursor } from "../sql/cursor.js";
import { quoteIdentifier } from "../sql/quote.js";
import { startsQuery } from "../sql/statements.js";
import { maybeInside } from "../sql/tree.js";
import { findColumn } from "../tables/definition.js";
import { writeTable } from "../tables/write.js";
import type { Rows } from "../values.js";
import { readTable } from "./clauses.js";
import { rename } from "./create.js";
import { counts } from "./result.js";

export async function insert(session: Session, cursor: Cursor, withClause: string): Promise<Rows> {
  const overwrites = cursor.take("OVERWRITE");
  if (!cursor.take("INTO") && !overwrites) throw cursor.unexpected("INTO or OVERWRITE");
  cursor.take("TABLE");
  const { table, columns } = await session.catalog.snapshot(readTable(session, cursor));
  const known = (name: string) => findColumn(table, columns, name).name;
  const partitions = cursor.take("PARTITION")
    ? cursor.list((item) => ({ name: known(item.name()), value: item.take("=") ? item.text() : undefined }))
    : [];
  const fixed = partitions.flatMap(({ name, value }) => (value === undefined ? [] : [{ name, value }]));
  const isList = cursor.sees("(") && !startsQuery(maybeInside(cursor.peek()) ?? []);
  const unfixed = columns.map(({ name }) => name).filter((name) => !fixed.some((each) => each.name === name));
  const names = isList ? cursor.names().map(known) : unfixed;
  const isByName = cursor.take("BY NAME");
  let replaceWhere = cursor.take("REPLACE WHERE")
    ? cursor.text("SELECT", "VALUES", "WITH", "TABLE")
    : undefined;
  if (overwrites && fixed.length > 0)
    replaceWhere = fixed.map(({ name, value }) => `${quoteIdentifier(name)} <=> ${value}`).join(" AND ");

  const text = cursor.text();
  let query = await rename(
    session,
    withClause ? `${withClause} SELECT * FROM (${text}) AS inserted` : text,
    isByName ? undefined : names,
  );
  if (fixed.length > 0)
    query = `SELECT *, ${fixed.map(({ name, value }) => `${value} AS ${quoteIdentifier(name)}`).join(", ")} FROM (${query}) AS inserted`;
  const mode = overwrites || replaceWhere !== undefined ? "overwrite" : "append";
  const { rows } = await writeTable(session, query, table, { mode, replaceWhere, casts: true });
  return counts({ num_affected_rows: rows, num_inserted_rows: rows });
}
