import type { Snapshot } from "../delta/snapshot.js";
import { physicalName } from "../delta/protocol.js";
import type { Session } from "../session.js";
import type { Cursor } from "../sql/cursor.js";
import { findColumn } from "../tables/definition.js";
import type { Rows } from "../values.js";
import { readCatalogName, readSchemaName, readTable } from "./clauses.js";
import { result } from "./result.js";

const kinds = [
  "TABLES",
  "VIEWS",
  "VOLUMES",
  "SCHEMAS",
  "DATABASES",
  "CATALOGS",
  "COLUMNS",
  "PARTITIONS",
  "TBLPROPERTIES",
];

export async function show(session: Session, cursor: Cursor): Promise<Rows> {
  const kind = kinds.find((each) => cursor.take(each));
  if (!kind) throw cursor.unexpected(kinds.join(", "));
  const isScoped = cursor.take("IN") || cursor.take("FROM");
  if (kinds.indexOf(kind) >= kinds.indexOf("COLUMNS")) {
    const snapshot = await session.catalog.snapshot(readTable(session, cursor));
    cursor.expectEnd();
    return showOfTable(snapshot, kind);
  }
  const { catalog, namespace } = session;
  const everywhere = (depth: number) =>
    (["tables", "views", "volumes"] as const).flatMap((area) => catalog.list(area, depth));
  if (kind === "CATALOGS")
    return result(
      { catalog: "string" },
      matching(cursor, [namespace.catalog, ...everywhere(1)]).map((name) => [name]),
    );
  if (kind === "SCHEMAS" || kind === "DATABASES") {
    const names = inside(isScoped ? readCatalogName(cursor) : namespace.catalog, everywhere(2));
    return result(
      { databaseName: "string" },
      matching(cursor, names).map((name) => [name]),
    );
  }
  const parent = isScoped ? readSchemaName(session, cursor) : `${namespace.catalog}.${namespace.schema}`;
  const schema = parent.slice(parent.indexOf(".") + 1);
  if (kind === "VOLUMES") {
    const names = matching(cursor, inside(parent, catalog.list("volumes", 3)));
    return result(
      { database: "string", volume_name: "string" },
      names.map((name) => [schema, name]),
    );
  }
  const stored = inside(parent, [
    ...catalog.list("views", 3),
    ...(kind === "TABLES" ? await catalog.listTables() : []),
  ]);
  return result(
    { database: "string", [kind === "TABLES" ? "tableName" : "viewName"]: "string", isTemporary: "boolean" },
    matching(cursor, [
      ...stored,
      ...[...session.temporaryViews].flatMap(([name, { isHidden }]) => (isHidden ? [] : [name])),
    ]).map((name) => (session.temporaryViews.has(name) ? ["", name, true] : [schema, name, false])),
  );
}

function inside(parent: string, names: string[]): string[] {
  return names.filter((name) => name.startsWith(`${parent}.`)).map((name) => name.slice(parent.length + 1));
}

/** Applies a closing `LIKE 'gold*|silver*'`. */
function matching(cursor: Cursor, names: string[]): string[] {
  cursor.take("LIKE");
  const pattern = (cursor.maybeString() ?? "*").replace(/[^\p{L}\p{N}_|*]/gu, ".").replace(/\*+/g, ".*");
  cursor.expectEnd();
  const matcher = new RegExp(`^(${pattern})$`, "iu");
  return [...new Set(names)].filter((name) => matcher.test(name)).sort();
}

function showOfTable({ table, columns, metadata, files }: Snapshot, kind: string): Rows {
  if (kind === "COLUMNS")
    return result(
      { col_name: "string" },
      columns.map(({ name }) => [name]),
    );
  if (kind === "TBLPROPERTIES")
    return result({ key: "string", value: "string" }, Object.entries(metadata.configuration).sort());
  const keys = metadata.partitionColumns.map((name) =>
    physicalName(findColumn(table, columns, name), metadata),
  );
  const rows = new Map(
    files
      .map(({ partitionValues }) => keys.map((key) => partitionValues[key] ?? null))
      .map((row) => [JSON.stringify(row), row]),
  );
  return result(
    Object.fromEntries(metadata.partitionColumns.map((name) => [name, "string"])),
    keys.length > 0 ? [...rows.values()].sort() : [],
  );
}
