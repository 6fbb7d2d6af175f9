// Pieces of syntax that several statements share.
import type { Table } from "../catalog.js";
import { AssayError } from "../error.js";
import { normalizeName } from "../names.js";
import { locate } from "../resolve.js";
import { type Column, column } from "../schema.js";
import type { Session } from "../session.js";
import type { Cursor } from "../sql/cursor.js";
import { readTableName } from "../sql/references.js";
import { print } from "../sql/tree.js";
import { readType } from "../sql/types.js";

/** A table's name, or its path in quotes. */
export function readTable(session: Session, cursor: Cursor): Table {
  const path = cursor.maybeString();
  const parts = path === undefined ? readTableName(cursor) : ["delta", `${path}/`];
  if (parts.length === 1 && session.temporaryViews.has(parts[0]?.toLowerCase() ?? ""))
    throw new AssayError(`${parts[0] ?? ""} is a temporary view, and this statement needs a table.`);
  return locate(session, parts);
}

/** `catalog.schema`, from a name with or without its catalog. */
export function readSchemaName(session: Session, cursor: Cursor): string {
  const parts = readTableName(cursor);
  if (parts.length > 2)
    throw new AssayError(`"${parts.join(".")}" has too many parts: a schema is named catalog.schema.`);
  const [catalog = "", schema = ""] = [session.namespace.catalog, ...parts].slice(-2);
  return `${normalizeName(catalog, "catalog")}.${normalizeName(schema, "schema")}`;
}

export function readCatalogName(cursor: Cursor): string {
  return normalizeName(cursor.maybeString() ?? readTableName(cursor).join("."), "catalog");
}

/** Reads `(a INT NOT NULL COMMENT '…', b STRING)`. */
export function readColumns(cursor: Cursor): Column[] {
  const columns = [];
  do {
    const each = column(cursor.name(), readType(cursor));
    for (;;) {
      if (cursor.take("NOT NULL")) each.nullable = false;
      else if (cursor.take("COMMENT")) each.metadata.comment = cursor.string();
      else break;
    }
    const feature = ["GENERATED", "DEFAULT"].find((word) => cursor.sees(word));
    if (feature)
      throw new AssayError(
        `Column "${each.name}" is declared ${feature}, which Assay does not support. Compute it in the query.`,
      );
    columns.push(each);
  } while (cursor.take(","));
  cursor.expectEnd();
  return columns;
}

/** Reads `('key' = 'value', other.key = true)`. A key on its own has an empty value. */
export function readProperties(cursor: Cursor): Record<string, string> {
  const entries = cursor.list((item): [string, string] => {
    const key = item.maybeString() ?? item.path().join(".");
    item.take("=");
    return [key, item.maybeString() ?? print(item.until())];
  });
  return Object.fromEntries(entries);
}
