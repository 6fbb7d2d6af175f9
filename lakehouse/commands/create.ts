import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import type { Area } from "../catalog.js";
import { listLog } from "../delta/log.js";
import { AssayError } from "../error.js";
import { maybeNamed, qualify } from "../names.js";
import { replaceReference } from "../resolve.js";
import type { Column } from "../schema.js";
import type { Session } from "../session.js";
import { Cursor } from "../sql/cursor.js";
import { quoteIdentifier } from "../sql/quote.js";
import { findReferences, readTableName } from "../sql/references.js";
import { parseQuery, startsQuery } from "../sql/statements.js";
import { maybeInside, type Node, print } from "../sql/tree.js";
import { typeSql } from "../sql/types.js";
import type { Definition } from "../tables/definition.js";
import { writeTable } from "../tables/write.js";
import { maybeStoredView, storeView } from "../views.js";
import { readCatalogName, readColumns, readProperties, readSchemaName, readTable } from "./clauses.js";

/** What to do if the thing exists. */
type Existing = "fail" | "replace" | "keep";

export async function create(session: Session, cursor: Cursor): Promise<undefined> {
  const replaces = cursor.take("OR REPLACE");
  const isTemporary = cursor.take("TEMPORARY") || cursor.take("TEMP");
  const kinds = isTemporary ? ["VIEW"] : ["TABLE", "VIEW", "SCHEMA", "DATABASE", "CATALOG", "VOLUME"];
  const kind = kinds.find((each) => cursor.take(each));
  if (!kind) throw cursor.unexpected(kinds.join(", "));
  const otherwise = replaces ? "replace" : "fail";
  const existing = cursor.take("IF NOT EXISTS") ? "keep" : otherwise;
  if (kind === "TABLE") await createTable(session, cursor, existing);
  else if (kind === "VIEW") await createView(session, cursor, existing, isTemporary);
  else await createFolder(session, cursor, existing, kind);
}

async function createTable(session: Session, cursor: Cursor, existing: Existing): Promise<void> {
  const table = readTable(session, cursor);
  const hasColumns = cursor.sees("(") && !startsQuery(maybeInside(cursor.peek()) ?? []);
  let columns = hasColumns ? readColumns(new Cursor(cursor.group())) : undefined;
  const definition: Definition = {};
  if (cursor.take("LIKE")) {
    const model = await session.catalog.snapshot(readTable(session, cursor));
    columns = model.columns.map(({ metadata, ...each }) => ({
      ...each,
      metadata: withoutDeltaKeys(metadata),
    }));
    definition.partitionBy = model.metadata.partitionColumns;
  }
  for (;;) {
    if (cursor.take("USING")) checkProvider(cursor.name());
    else if (cursor.take("PARTITIONED BY")) definition.partitionBy = readPartitions(cursor, columns);
    else if (cursor.take("COMMENT")) definition.comment = cursor.string();
    else if (cursor.take("TBLPROPERTIES")) definition.properties = readProperties(cursor);
    else if (cursor.take("CLUSTER BY")) {
      cursor.next();
      session.report({
        kind: "warning",
        message: `CLUSTER BY is ignored for ${table.name}. OPTIMIZE … ZORDER BY sorts a table.`,
      });
    } else if (cursor.sees("LOCATION"))
      throw new AssayError(
        "A table in the catalog has no LOCATION of its own. To keep one elsewhere, name it delta.`path`.",
      );
    else break;
  }
  const hasQuery = cursor.take("AS") || startsQuery(cursor.nodes.slice(cursor.position));
  const query = hasQuery ? cursor.text() : undefined;
  cursor.expectEnd();
  if (query === undefined && !columns) throw cursor.unexpected("columns or AS and a query");
  if (existing === "keep" && listLog(table.location).latest !== undefined) return;

  const nulls = columns?.map(
    ({ name, type }) => `CAST(NULL AS ${typeSql(type)}) AS ${quoteIdentifier(name)}`,
  );
  const rows =
    query === undefined
      ? `SELECT ${nulls?.join(", ") ?? ""} WHERE false`
      : await rename(
          session,
          query,
          columns?.map(({ name }) => name),
        );
  await writeTable(session, rows, table, {
    ...definition,
    columns,
    overwriteSchema: true,
    mustCreate: existing === "fail",
    operation: `CREATE ${existing === "replace" ? "OR REPLACE " : ""}TABLE${hasQuery ? " AS SELECT" : ""}`,
  });
}

function withoutDeltaKeys(metadata: Column["metadata"]): Column["metadata"] {
  return Object.fromEntries(Object.entries(metadata).filter(([key]) => !key.startsWith("delta.")));
}

function checkProvider(provider: string): void {
  if (provider.toLowerCase() !== "delta")
    throw new AssayError(
      `Every table is a Delta table, so USING ${provider} is not supported. Query files as ${provider}.\`path\`.`,
    );
}

/** A partition column may be declared here, with its type, and then it joins the other columns. */
function readPartitions(cursor: Cursor, columns: Column[] | undefined): string[] {
  return cursor.list((item) => {
    const [declared] = item.nodes.length > 1 ? readColumns(item) : [];
    if (declared && columns && !maybeNamed(columns, declared.name)) columns.push(declared);
    return declared?.name ?? item.name();
  });
}

/** Gives a query's columns other names, by position. */
export async function rename(session: Session, query: string, names: string[] | undefined): Promise<string> {
  if (!names) return query;
  const { length } = await session.describe(query);
  if (length !== names.length)
    throw new AssayError(
      `The rows have ${length} column${length === 1 ? "" : "s"}, but there must be ${names.length}: ${names.join(", ")}.`,
    );
  return `SELECT * FROM (${query}\n) AS renamed(${names.map(quoteIdentifier).join(", ")})`;
}

async function createView(
  session: Session,
  cursor: Cursor,
  existing: Existing,
  isTemporary: boolean,
): Promise<void> {
  const { catalog, namespace, temporaryViews } = session;
  const name = isTemporary ? cursor.name().toLowerCase() : qualify(readTableName(cursor), namespace, "view");
  const names = cursor.sees("(")
    ? cursor.list((item) => [item.name(), item.until()][0] as string)
    : undefined;
  if (cursor.take("COMMENT")) cursor.string();
  if (cursor.sees("USING"))
    throw new AssayError("A view is made of a query. For files, write AS SELECT * FROM csv.`path`.");
  cursor.expect("AS");
  const nodes = parseQuery(cursor.text());
  const old = isTemporary ? temporaryViews.get(name) : maybeStoredView(catalog, name);
  if (old && existing === "keep") return;
  if (old && existing === "fail")
    throw new AssayError(`The view ${name} already exists. Use CREATE OR REPLACE to replace it.`);

  const named = (parts: string[]) => (parts.length === 1 ? parts[0]?.toLowerCase() : undefined);
  const replacements = new Map<Node, string>();
  for (const reference of findReferences(nodes)) {
    const single = named(reference.parts) ?? "";
    if (!isTemporary && (temporaryViews.has(single) || session.lazyViews.has(single)))
      throw new AssayError(
        `The view ${name} would outlast the temporary view that it reads. Make it temporary too.`,
      );
    // A temporary view that names itself means what that name has meant until now.
    if (isTemporary && single === name) {
      const parts = old ? [`${name} #${randomUUID()}`] : qualify(reference.parts, namespace).split(".");
      if (old) temporaryViews.set(parts[0] ?? "", { ...old, isHidden: true });
      replaceReference(replacements, reference, `SELECT * FROM ${parts.map(quoteIdentifier).join(".")}`);
    }
  }
  const view = {
    query: await rename(
      session,
      print(nodes, (node) => replacements.get(node)),
      names,
    ),
    namespace,
  };
  await session.describe(view.query);
  if (isTemporary) temporaryViews.set(name, view);
  else if (listLog(catalog.folder("tables", name)).latest === undefined) await storeView(catalog, name, view);
  else throw new AssayError(`${name} is a table, so it cannot be a view too.`);
}

/** Catalogs, schemas and volumes are folders. Writing into one makes it too, so these statements are optional. */
async function createFolder(
  session: Session,
  cursor: Cursor,
  existing: Existing,
  kind: string,
): Promise<void> {
  const [area, name] = readFolder(session, cursor, kind);
  if (cursor.take("COMMENT")) cursor.string();
  cursor.expectEnd();
  const folder = session.catalog.folder(area, name);
  if (existing === "fail" && existsSync(folder))
    throw new AssayError(`The ${kind.toLowerCase()} ${name} already exists.`);
  await mkdir(folder, { recursive: true });
}

export function readFolder(session: Session, cursor: Cursor, kind: string): [Area, string] {
  if (kind === "VOLUME") return ["volumes", qualify(readTableName(cursor), session.namespace, "volume")];
  return ["tables", kind === "CATALOG" ? readCatalogName(cursor) : readSchemaName(session, cursor)];
}
