// Finds the tables that a query names.
import { Cursor } from "./cursor.js";
import { keySet, maybeInside, maybeName, type Node, print } from "./tree.js";

/** A past state of a table. A timestamp is an expression. */
export type AsOf = { version: number } | { timestamp: string };

export interface Reference {
  /** The parts of the name. For ``delta.`path` `` they are the format and the path. */
  parts: string[];
  asOf?: AsOf;
  /** Its `TABLESAMPLE` clause. */
  sample?: string;
  /** The nodes that spell the name, its `AS OF` and its sample. */
  nodes: Node[];
  /** The name that the query gives the table, if it gives one. */
  alias?: string;
  /** The `WHERE` clause over the table, if it sees the table's own rows and columns. */
  filter?: Node[];
  /** Whether it is the only relation of its `FROM` clause. */
  alone: boolean;
  /** Whether it is written `TABLE name`, which is a whole query. */
  isQuery: boolean;
}

export const clauseStarts = keySet(`
  WHERE GROUP HAVING QUALIFY WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION INTERSECT EXCEPT MINUS SELECT`);
const joinWords = keySet(`
  JOIN INNER LEFT RIGHT FULL CROSS NATURAL SEMI ANTI ASOF ON USING LATERAL PIVOT UNPIVOT TABLESAMPLE`);
const notTables = keySet("LATERAL VALUES SELECT WITH FROM TABLE");
const wordArguments = keySet("EXTRACT TRIM SUBSTRING SUBSTR OVERLAY");

/** Whether a node that follows a relation is a name for it. */
export function isAlias(node: Node | undefined): boolean {
  return !!node && maybeName(node) !== undefined && !clauseStarts.has(node.key) && !joinWords.has(node.key);
}

export function findReferences(nodes: Node[]): Reference[] {
  const found: Reference[] = [];
  visit(nodes, new Set(), found, false);
  return found;
}

function visit(nodes: Node[], outer: ReadonlySet<string>, found: Reference[], isJoin: boolean): void {
  const cursor = new Cursor(nodes);
  const ctes = cursor.take("WITH") ? readCtes(cursor, outer, found) : outer;
  let from: { references: Reference[]; start: number } | undefined;
  if (isJoin) from = { references: [], start: 0 };
  let expectsRelation = isJoin;
  while (!cursor.done) {
    const isQuery = cursor.sees("TABLE") && maybeName(cursor.peek(1)) !== undefined && startsTerm(cursor);
    if (isQuery || (expectsRelation && startsTable(cursor))) {
      const reference = readReference(cursor, isQuery);
      const [name = "", ...others] = reference.parts;
      if (others.length > 0 || !ctes.has(name.toLowerCase())) {
        found.push(reference);
        from?.references.push(reference);
      }
      expectsRelation = false;
      continue;
    }
    const previous = cursor.peek(-1)?.key ?? "";
    const node = cursor.next();
    if (node.kind === "group") {
      const inner = wordArguments.has(previous)
        ? node.children.filter((n) => n.key !== "FROM")
        : node.children;
      visit(inner, ctes, found, expectsRelation);
    } else if (node.key === "FROM" && previous !== "DISTINCT") {
      from = { references: [], start: cursor.position };
    } else if (from && clauseStarts.has(node.key)) {
      if (node.key === "WHERE")
        attachFilter(from.references, nodes.slice(from.start, cursor.position), cursor);
      from = undefined;
    } else if (from && node.key === "LATERAL" && cursor.take("VIEW")) {
      // Its column names are separated by commas, like relations.
      const rest = cursor.until("LATERAL", "JOIN", ...clauseStarts);
      visit(rest, ctes, found, false);
    } else if (from && node.key === "VALUES") {
      do visit(cursor.until(",", "AS", "JOIN", ...clauseStarts), ctes, found, false);
      while (cursor.take(","));
    }
    expectsRelation =
      from !== undefined && (node.key === "JOIN" || node.key === "," || from.start === cursor.position);
  }
}

function startsTerm(cursor: Cursor): boolean {
  return (
    /^(|\(|UNION|INTERSECT|EXCEPT|MINUS|ALL)$/.test(cursor.peek(-1)?.key ?? "") && !cursor.sees("TABLE FROM")
  );
}

function startsTable(cursor: Cursor): boolean {
  if (maybeName(cursor.peek()) === undefined || notTables.has(cursor.peek()?.key ?? "")) return false;
  return cursor.sees("IDENTIFIER") || cursor.peek(1)?.key !== "(";
}

function readCtes(cursor: Cursor, outer: ReadonlySet<string>, found: Reference[]): ReadonlySet<string> {
  const ctes = new Set(outer);
  const recursive = cursor.take("RECURSIVE");
  do {
    const name = cursor.name().toLowerCase();
    if (cursor.sees("( AS")) cursor.next();
    cursor.until("(");
    if (recursive) ctes.add(name);
    visit(cursor.group(), ctes, found, false);
    ctes.add(name);
  } while (cursor.take(","));
  return ctes;
}

function readReference(cursor: Cursor, isQuery: boolean): Reference {
  const start = cursor.position;
  if (isQuery) cursor.next();
  const parts = readTableName(cursor);
  const asOf = maybeAsOf(cursor);
  const sampled = cursor.position;
  if (cursor.take("TABLESAMPLE (")) cursor.take("REPEATABLE (");
  const sample = print(cursor.nodes.slice(sampled, cursor.position)) || undefined;
  const nodes = cursor.nodes.slice(start, cursor.position);
  const next = cursor.peek(cursor.sees("AS") ? 1 : 0);
  const alias = cursor.sees("AS") || isAlias(next) ? maybeName(next) : undefined;
  return { parts, asOf, sample, nodes, alias, alone: false, isQuery };
}

export function readTableName(cursor: Cursor): string[] {
  if (!cursor.sees("IDENTIFIER (")) return cursor.path();
  cursor.next();
  const text = cursor.list((item) => item.until().map((node) => new Cursor([node]).maybeString() ?? ""));
  return splitName(text.flat().join(""));
}

/** The parts of a name that is written outside SQL, where only a part with a dot needs backticks. */
export function splitName(name: string): string[] {
  const parts = [...name.matchAll(/(?:^|\.)(?:`((?:[^`]|``)*)`(?=\.|$)|([^.]*))/g)];
  const names = parts.map(([, quoted, bare = ""]) => quoted?.replaceAll("``", "`") ?? bare);
  return name.startsWith(".") ? ["", ...names] : names;
}

export function maybeAsOf(cursor: Cursor): AsOf | undefined {
  if (cursor.sees("@") && /^V\d+$/.test(cursor.peek(1)?.key ?? "")) {
    cursor.next();
    return { version: Number(cursor.next().key.slice(1)) };
  }
  if (cursor.sees("FOR") && cursor.peek(2)?.key === "AS" && cursor.peek(3)?.key === "OF") cursor.next();
  if (cursor.take("VERSION AS OF") || cursor.take("SYSTEM_VERSION AS OF"))
    return { version: Number(cursor.maybeString() ?? cursor.number()) };
  if (!cursor.take("TIMESTAMP AS OF") && !cursor.take("SYSTEM_TIME AS OF")) return undefined;
  const start = cursor.position;
  do {
    const isInterval = cursor.take("INTERVAL");
    const isWord = cursor.next().kind === "word";
    if (
      isInterval
        ? /^[A-Z]+$/.test(cursor.peek()?.key ?? "")
        : isWord && (maybeInside(cursor.peek()) ?? cursor.peek()?.kind === "string")
    )
      cursor.next();
  } while (cursor.take("-") || cursor.take("+") || cursor.take("::"));
  return { timestamp: print(cursor.nodes.slice(start, cursor.position)) };
}

function attachFilter(references: Reference[], from: Node[], cursor: Cursor): void {
  const reshapes = (node: Node) => /^(PIVOT|UNPIVOT|TABLESAMPLE|ASOF)$/.test(node.key);
  if (from.some(reshapes)) return;
  const filter = new Cursor(cursor.nodes, cursor.position).until(...clauseStarts);
  const alone = !from.some((node) => node.key === "," || joinWords.has(node.key));
  for (const reference of references) {
    const after = from.slice(from.findIndex((node) => node === reference.nodes.at(-1)) + 1);
    const renamesColumns =
      reference.alias !== undefined && after[after[0]?.key === "AS" ? 2 : 1]?.key === "(";
    if (!renamesColumns) Object.assign(reference, { filter, alone });
  }
}
