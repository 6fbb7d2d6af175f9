import { columnsOf } from "../delta/actions.js";
import { constraintsOf } from "../delta/protocol.js";
import type { Target } from "../engine.js";
import { quoteIdentifier, quoteString } from "../sql/quote.js";

/** The same rows, from a query that fails at the first one to break a constraint of the table. */
export function enforce({ table, metadata }: Target, query: string, replaceWhere?: string): string {
  const columns = columnsOf(metadata);
  const checks = [
    ...columns
      .filter(({ nullable }) => !nullable)
      .map(({ name }) => [`${quoteIdentifier(name)} IS NOT NULL`, `NOT NULL constraint on ${name}`]),
    ...constraintsOf(metadata).map(([name, condition]) => [
      condition,
      `CHECK constraint ${name} (${condition})`,
    ]),
    ...(replaceWhere === undefined ? [] : [[replaceWhere, `replaceWhere condition (${replaceWhere})`]]),
  ].map(([condition = "", name = ""]) => {
    const message = quoteString(`A row breaks the ${name} of ${table.name}, so nothing was written.`);
    return `WHEN NOT coalesce(${condition}\n, false) THEN raise_error(${message})`;
  });
  if (checks.length === 0) return query;
  // In a WHERE clause, the checks could be pushed down to rows that the query goes on to leave out.
  const [first = "", ...others] = columns.map(({ name }) => quoteIdentifier(name));
  return `SELECT ${[`CASE ${checks.join(" ")} ELSE ${first} END AS ${first}`, ...others].join(", ")} FROM (${query}\n) AS checked`;
}
