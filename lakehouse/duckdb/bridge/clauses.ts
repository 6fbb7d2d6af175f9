// The clauses that Spark and DuckDB spell differently.
import { AssayError } from "../../error.js";
import { Cursor } from "../../sql/cursor.js";
import { clauseStarts, isAlias } from "../../sql/references.js";
import { maybeInside, type Node, split } from "../../sql/tree.js";
import { nativeIdentifier } from "../quote.js";
import { maybeGenerator } from "./generators.js";
import { readSelect } from "./select.js";
import type { Bridge } from "./translate.js";

const phrases = new Map([
  ["LEFT SEMI JOIN", "SEMI JOIN"],
  ["LEFT ANTI JOIN", "ANTI JOIN"],
  ["SORT BY", "ORDER BY"],
  ["CLUSTER BY", "ORDER BY"],
  ["EXCEPT DISTINCT", "EXCEPT"],
]);

/** Reads and translates a clause, if one that needs it comes next. */
export function maybeClause(cursor: Cursor, bridge: Bridge): string | undefined {
  const previous = cursor.peek(-1)?.key ?? "";
  if (cursor.peek()?.kind !== "word" || (previous === "AS" && !cursor.sees("SELECT"))) return undefined;
  const isRelation = previous === "FROM" || previous === "JOIN" || previous === "LATERAL" || previous === ",";
  switch (cursor.peek()?.key) {
    case "SELECT":
      return readSelect(cursor, bridge);
    case "VALUES":
      return previous === "" || isRelation ? maybeValues(cursor, bridge, isRelation) : undefined;
    case "RANGE":
      return isRelation && cursor.sees("RANGE (") ? readRange(cursor, bridge) : undefined;
    case "LATERAL":
      return cursor.take("LATERAL VIEW") ? readLateralView(cursor, bridge) : undefined;
    case "GROUP":
      return cursor.take("GROUP BY") ? readGroupBy(cursor, bridge) : undefined;
    case "DISTRIBUTE":
      if (!cursor.take("DISTRIBUTE BY")) return undefined;
      cursor.until(...clauseStarts);
      return "";
    case "TABLESAMPLE":
      cursor.next();
      return readSample(new Cursor(cursor.group()), cursor);
    case "LEFT":
    case "SORT":
    case "CLUSTER":
    case "EXCEPT":
      return [...phrases].find(([phrase]) => cursor.take(phrase))?.[1];
    default: {
      const columns = isRelation
        ? maybeGenerator(cursor.nodes.slice(cursor.position, cursor.position + 2), [], bridge)
        : undefined;
      if (columns !== undefined) cursor.position += 2;
      return columns && `(SELECT ${columns})`;
    }
  }
}

/** Spark lets `VALUES` and its rows go without brackets, and numbers its columns from 1. */
function maybeValues(cursor: Cursor, bridge: Bridge, isRelation: boolean): string | undefined {
  if (cursor.peek(1) === undefined || cursor.peek(1)?.key === ",") return undefined;
  cursor.next();
  const rows: Node[][] = [];
  do {
    const row = cursor.sees("(") ? cursor.group() : cursor.until(",", "AS", ...clauseStarts);
    rows.push(row);
  } while (!(isRelation && isAlias(cursor.peek(1)) && cursor.peek(2)?.key !== "(") && cursor.take(","));
  const names = split(rows[0] ?? []).map((_, i) => `col${i + 1}`);
  const values = `(VALUES ${rows.map((row) => `(${bridge.translate(row)})`).join(", ")})`;
  const query = `(SELECT * FROM ${values} AS _(${names.join(", ")}))`;
  return (isRelation ? query : `SELECT * FROM ${query}`) + readAlias(cursor);
}

function readRange(cursor: Cursor, bridge: Bridge): string {
  cursor.next();
  // A fourth argument is Spark's number of partitions.
  const bounds = split(cursor.group())
    .slice(0, 3)
    .map((bound) => `CAST(${bridge.translate(bound)} AS BIGINT)`);
  return `(SELECT range AS id FROM range(${bounds.join(", ")}))${readAlias(cursor)}`;
}

function readAlias(cursor: Cursor): string {
  if (!cursor.take("AS") && !isAlias(cursor.peek())) return "";
  const name = nativeIdentifier(cursor.name());
  return ` AS ${name}${maybeInside(cursor.peek()) ? `(${cursor.names().map(nativeIdentifier).join(", ")})` : ""}`;
}

function readLateralView(cursor: Cursor, bridge: Bridge): string {
  const isOuter = cursor.take("OUTER");
  const call = [cursor.next(), cursor.next()];
  const alias = !cursor.sees("AS") && isAlias(cursor.peek()) ? ` AS ${nativeIdentifier(cursor.name())}` : "";
  const names = [];
  if (cursor.take("AS") || isAlias(cursor.peek())) {
    do names.push(cursor.name());
    while (cursor.take(","));
  }
  const columns = maybeGenerator(call, names, bridge);
  if (columns === undefined)
    throw new AssayError("LATERAL VIEW takes explode, posexplode, inline, stack or json_tuple.");
  return isOuter
    ? `LEFT JOIN LATERAL (SELECT ${columns})${alias} ON true`
    : `CROSS JOIN LATERAL (SELECT ${columns})${alias}`;
}

function readGroupBy(cursor: Cursor, bridge: Bridge): string {
  const start = cursor.position;
  const keys = cursor.until("WITH ROLLUP", "WITH CUBE", "HAVING", "ORDER BY", "UNION");
  if (cursor.take("WITH")) return `GROUP BY ${cursor.next().key} (${bridge.translate(keys)})`;
  cursor.position = start;
  return "GROUP BY";
}

/** DuckDB's default takes or leaves whole blocks of rows, which empties a small table. */
function readSample(size: Cursor, cursor: Cursor): string {
  const amount = size.number();
  const seed = cursor.take("REPEATABLE") ? ` REPEATABLE (${new Cursor(cursor.group()).number()})` : "";
  if (size.take("ROWS")) return `TABLESAMPLE reservoir(${amount} ROWS)${seed}`;
  size.expect("PERCENT");
  return `TABLESAMPLE bernoulli(${amount} PERCENT)${seed}`;
}
