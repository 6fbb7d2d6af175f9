// Delta Live Tables' SQL form, as https://docs.databricks.com/delta-live-tables/sql-ref.html gives it.
import { readColumns, readProperties } from "../commands/clauses.js";
import { AssayError } from "../error.js";
import type { Expectation } from "../quality/expectation.js";
import type { Column } from "../schema.js";
import { Cursor } from "../sql/cursor.js";
import { quoteIdentifier } from "../sql/quote.js";
import { type Node, print } from "../sql/tree.js";
import type { Definition } from "../tables/definition.js";

export interface LiveStatement {
  kind: "table" | "streaming table" | "view";
  name: string;
  /** Empty when the query decides the columns. */
  columns: Column[];
  expectations: Expectation[];
  definition: Definition;
  query: Node[];
}

const kinds: Record<string, LiveStatement["kind"]> = {
  "LIVE TABLE": "table",
  "MATERIALIZED VIEW": "table",
  "STREAMING LIVE TABLE": "streaming table",
  "INCREMENTAL LIVE TABLE": "streaming table",
  "STREAMING TABLE": "streaming table",
  "LIVE VIEW": "view",
  "STREAMING LIVE VIEW": "view",
};

export function parseLive(nodes: Node[]): LiveStatement {
  const cursor = new Cursor(nodes);
  cursor.expect("CREATE");
  if (!cursor.take("OR REFRESH")) cursor.take("OR REPLACE");
  cursor.take("TEMPORARY");
  const [, kind] = Object.entries(kinds).find(([phrase]) => cursor.take(phrase)) ?? [];
  if (!kind) throw cursor.unexpected("LIVE TABLE, STREAMING LIVE TABLE or LIVE VIEW");
  const path = cursor.path();
  const name = withoutLive(path).map(quoteIdentifier).join(".");
  const statement: LiveStatement = { kind, name, columns: [], expectations: [], definition: {}, query: [] };
  if (cursor.sees("(")) cursor.list((item) => readItem(item, statement));
  while (!cursor.take("AS")) readClause(cursor, statement.definition);
  statement.query = cursor.until();
  if (statement.query.length === 0) throw cursor.unexpected("a query");
  return statement;
}

/** `live` stands for the current schema. */
export function withoutLive(path: string[]): string[] {
  return path.length === 2 && path[0]?.toLowerCase() === "live" ? path.slice(1) : path;
}

function readItem(item: Cursor, { columns, expectations }: LiveStatement): void {
  if (!item.take("CONSTRAINT")) {
    columns.push(...readColumns(item));
    return;
  }
  const name = item.name();
  item.expect("EXPECT");
  const condition = print(item.group());
  expectations.push({ name, condition, onViolation: item.take("ON VIOLATION") ? readAction(item) : "warn" });
}

function readAction(cursor: Cursor): "drop" | "fail" {
  if (cursor.take("DROP ROW")) return "drop";
  if (cursor.take("FAIL UPDATE")) return "fail";
  throw cursor.unexpected("DROP ROW or FAIL UPDATE");
}

function readClause(cursor: Cursor, definition: Definition): void {
  if (cursor.take("COMMENT")) definition.comment = cursor.string();
  else if (cursor.take("PARTITIONED BY")) definition.partitionBy = cursor.names();
  else if (cursor.take("TBLPROPERTIES")) definition.properties = readProperties(cursor);
  else if (cursor.sees("LOCATION"))
    throw new AssayError("A live table lives in the warehouse, so it takes no LOCATION.");
  // Clustering changes no result, so it is accepted and left to OPTIMIZE.
  else if (cursor.take("CLUSTER BY")) cursor.next();
  else if (!cursor.take("USING DELTA")) throw cursor.unexpected("AS and a query");
}
