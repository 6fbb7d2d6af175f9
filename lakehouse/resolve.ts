// Replaces the tables and views that a query names with queries that an engine can run.
import { existsSync } from "node:fs";
import type { Table } from "./catalog.js";
import { findVersionAt } from "./delta/history.js";
import { logFolder } from "./delta/log.js";
import { skipFiles } from "./delta/skipping.js";
import { maybeSnapshot, type Snapshot } from "./delta/snapshot.js";
import type { FileFormat } from "./engine.js";
import { AssayError } from "./error.js";
import { type Namespace, qualify, sameName } from "./names.js";
import type { Session } from "./session.js";
import { quoteIdentifier, quoteString } from "./sql/quote.js";
import { type AsOf, findReferences, type Reference } from "./sql/references.js";
import { parseQuery } from "./sql/statements.js";
import { maybeName, type Node, print } from "./sql/tree.js";
import { maybeStoredView, type View } from "./views.js";

export interface Resolved {
  sql: string;
  /** The tables that it reads, by their folders. */
  snapshots: Map<string, Snapshot>;
}

export type Relation =
  | { kind: "table"; snapshot: Snapshot }
  | { kind: "view"; view: View; scope: Scope }
  | { kind: "files"; format: FileFormat; path: string };

export interface Scope {
  namespace: Namespace;
  /** The latest version of each table, so that one statement sees one version of it. */
  snapshots: Map<string, Snapshot>;
  /** The views whose queries are being resolved, outermost first. */
  views: string[];
}

const fileFormats: FileFormat[] = ["parquet", "csv", "json"];

export function scopeOf({ namespace }: Session, ...known: (Snapshot | undefined)[]): Scope {
  const snapshots = new Map(known.flatMap((each) => (each ? [[each.table.location, each] as const] : [])));
  return { namespace, snapshots, views: [] };
}

/** Resolves a query, or an expression with subqueries, and reports the tables that it reads. */
export async function resolveQuery(
  session: Session,
  nodes: Node[],
  scope = scopeOf(session),
): Promise<Resolved> {
  const replacements = new Map<Node, string>();
  for (const reference of findReferences(nodes)) {
    const relation = await lookUp(session, reference, scope);
    if (relation.kind === "table" && reference.alias === undefined)
      dropQualifiers(replacements, nodes, relation.snapshot.table.name.split("."));
    replaceReference(replacements, reference, await scan(session, relation, reference));
  }
  replaceNamespaceCalls(replacements, nodes, session.namespace);
  return { sql: print(nodes, (node) => replacements.get(node)), snapshots: scope.snapshots };
}

/** A table becomes a subquery with a plain name, so `schema.table.column` must lose its schema. */
function dropQualifiers(replacements: Map<Node, string>, nodes: Node[], fullName: string[]): void {
  const spells = (at: number, part: number) =>
    nodes[at + 1]?.key === "." && sameName(maybeName(nodes[at]) ?? "", fullName[part] ?? ".");
  nodes.forEach((node, i) => {
    if (node.kind === "group") dropQualifiers(replacements, node.children, fullName);
    if (!spells(i, 1) || !spells(i + 2, 2) || replacements.has(node)) return;
    for (const qualifier of nodes.slice(spells(i - 2, 0) ? i - 2 : i, i + 2)) replacements.set(qualifier, "");
  });
}

/** Engines know nothing of our catalog, so `current_schema()` and its like are answered here. */
function replaceNamespaceCalls(replacements: Map<Node, string>, nodes: Node[], namespace: Namespace): void {
  nodes.forEach((node, i) => {
    if (node.kind !== "group") return;
    const name = nodes[i - 1];
    if (name && /^CURRENT_(CATALOG|SCHEMA|DATABASE)$/.test(name.key)) {
      const value = name.key === "CURRENT_CATALOG" ? namespace.catalog : namespace.schema;
      replacements.set(name, quoteString(value)).set(node, "");
    } else replaceNamespaceCalls(replacements, node.children, namespace);
  });
}

export function replaceReference(replacements: Map<Node, string>, reference: Reference, query: string): void {
  const alias = reference.alias === undefined ? ` AS ${quoteIdentifier(reference.parts.at(-1) ?? "")}` : "";
  const rows = reference.sample ? `(SELECT * FROM (${query}\n) ${reference.sample})` : `(${query}\n)`;
  const text = `${reference.isQuery ? "SELECT * FROM " : ""}${rows}${alias}`;
  reference.nodes.forEach((node, i) => replacements.set(node, i === 0 ? text : ""));
}

async function scan(session: Session, relation: Relation, reference: Reference): Promise<string> {
  switch (relation.kind) {
    case "view":
      return (await resolveQuery(session, parseQuery(relation.view.query), relation.scope)).sql;
    case "files":
      session.report({ kind: "files_read", path: relation.path, files: 1 });
      return session.connection.scanFiles(relation.format, findFiles(session.resolvePath(relation.path)));
    case "table": {
      const { snapshot } = relation;
      session.report({ kind: "table_read", table: snapshot.table.name, version: snapshot.version });
      return session.connection.scan(snapshot, skipFiles(snapshot, reference));
    }
  }
}

function findFiles(path: string): { path: string; isPattern: boolean } {
  const isPattern = !existsSync(path);
  if (isPattern && !/[*?]/.test(path)) throw new AssayError(`There is no file or folder ${path}.`);
  if (existsSync(logFolder(path)))
    throw new AssayError(
      `${path} is a Delta table, whose files include deleted rows. Read it as delta.\`path\`.`,
    );
  return { path, isPattern };
}

export async function lookUp(
  session: Session,
  { parts, asOf }: Pick<Reference, "parts" | "asOf">,
  scope: Scope,
): Promise<Relation> {
  const [first = "", path = ""] = parts;
  const format = fileFormats.find((each) => each === first.toLowerCase());
  if (format && isPath(parts)) return { kind: "files", format, path };
  const lazy = parts.length === 1 ? session.lazyViews.get(first) : undefined;
  if (lazy) return enterView(first, { query: await lazy(), namespace: scope.namespace }, scope, asOf);
  const temporary = parts.length === 1 ? session.temporaryViews.get(first.toLowerCase()) : undefined;
  if (temporary) return enterView(first.toLowerCase(), temporary, scope, asOf);

  const table = locate(session, parts, scope.namespace);
  const snapshot = asOf
    ? await maybeSnapshot(table, await findVersion(session, table, asOf))
    : (scope.snapshots.get(table.location) ?? (await maybeSnapshot(table)));
  if (snapshot) {
    if (!asOf) scope.snapshots.set(table.location, snapshot);
    return { kind: "table", snapshot };
  }
  const stored = isPath(parts) ? undefined : maybeStoredView(session.catalog, table.name);
  if (!stored) throw await session.catalog.missing(table);
  return enterView(table.name, stored, scope, asOf);
}

function enterView(name: string, view: View, scope: Scope, asOf: AsOf | undefined): Relation {
  if (asOf) throw new AssayError(`${name} is a view, and only a table has past versions.`);
  const views = [...scope.views, name];
  if (scope.views.includes(name))
    throw new AssayError(`The view ${name} reads itself: ${views.join(" → ")}.`);
  return { kind: "view", view, scope: { ...scope, namespace: view.namespace, views } };
}

/** A name in a schema called `delta` or `json` has no slash or dot, and a path all but always has. */
function isPath(parts: string[]): boolean {
  return parts.length === 2 && /[/\\.]/.test(parts[1] ?? "");
}

export function locate(session: Session, parts: string[], namespace = session.namespace): Table {
  if (parts[0]?.toLowerCase() === "delta" && isPath(parts)) {
    const location = session.resolvePath(parts[1] ?? "");
    return { name: `delta.${quoteIdentifier(location)}`, location };
  }
  const name = qualify(parts, namespace);
  return { name, location: session.catalog.folder("tables", name) };
}

export async function findVersion(session: Session, table: Table, asOf: AsOf): Promise<number> {
  if ("version" in asOf) return asOf.version;
  await session.catalog.snapshot(table);
  const { rows } = await session.connection.query(`SELECT unix_millis(CAST(${asOf.timestamp} AS TIMESTAMP))`);
  if (rows[0]?.[0] == null) throw new AssayError(`TIMESTAMP AS OF ${asOf.timestamp} is not a time.`);
  return findVersionAt(table, Number(rows[0][0]));
}
