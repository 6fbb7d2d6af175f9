// Changes to a table's definition that leave its data files as they are.
import { mkdir, rename } from "node:fs/promises";
import { dirname } from "node:path";
import { existsSync } from "node:fs";
import type { Table } from "../catalog.js";
import type { Metadata } from "../delta/actions.js";
import { commit } from "../delta/commit.js";
import type { Snapshot } from "../delta/snapshot.js";
import { AssayError } from "../error.js";
import { locate } from "../resolve.js";
import type { Column } from "../schema.js";
import type { Session } from "../session.js";
import { Cursor } from "../sql/cursor.js";
import { quoteIdentifier } from "../sql/quote.js";
import { print } from "../sql/tree.js";
import { defineMetadata, type Definition, findColumn, targetOf } from "../tables/definition.js";
import { reportChange } from "../tables/write.js";
import { tagsOf, withTags } from "../tags.js";
import { maybeStoredView } from "../views.js";
import { readColumns, readProperties, readTable } from "./clauses.js";

interface Alteration extends Definition {
  operation: string;
  columns?: Column[];
  /** Properties to remove. */
  unset?: string[];
  /** A condition that every row must meet already. */
  requires?: string;
}

export async function alterTable(session: Session, cursor: Cursor): Promise<undefined> {
  const snapshot = await session.catalog.snapshot(readTable(session, cursor));
  if (cursor.take("RENAME TO")) await renameTable(session, snapshot.table, cursor);
  else await alter(session, snapshot, readAlteration(snapshot, cursor), cursor);
}

export async function commentOn(session: Session, cursor: Cursor): Promise<undefined> {
  const isColumn = cursor.take("COLUMN");
  if (!isColumn) cursor.expect("TABLE");
  const path = cursor.path();
  const snapshot = await session.catalog.snapshot(locate(session, isColumn ? path.slice(0, -1) : path));
  cursor.expect("IS");
  const comment = cursor.take("NULL") ? "" : cursor.string();
  const alteration = isColumn
    ? changeColumn(snapshot, path.at(-1) ?? "", (each) => ({
        ...each,
        metadata: { ...each.metadata, comment },
      }))
    : { operation: "SET TBLPROPERTIES", comment };
  await alter(session, snapshot, alteration, cursor);
}

function readAlteration(snapshot: Snapshot, cursor: Cursor): Alteration {
  if (cursor.take("ADD COLUMNS") || cursor.take("ADD COLUMN")) {
    const added = readColumns(new Cursor(cursor.sees("(") ? cursor.group() : cursor.until()));
    const required = added.find(({ nullable }) => !nullable);
    if (required)
      throw new AssayError(
        `The new column ${required.name} is null in the existing rows, so it cannot be NOT NULL.`,
      );
    return { operation: "ADD COLUMNS", columns: [...snapshot.columns, ...added] };
  }
  if (cursor.take("SET TBLPROPERTIES"))
    return { operation: "SET TBLPROPERTIES", properties: readProperties(cursor) };
  if (cursor.take("UNSET TBLPROPERTIES")) {
    cursor.take("IF EXISTS");
    return { operation: "UNSET TBLPROPERTIES", unset: Object.keys(readProperties(cursor)) };
  }
  if (cursor.take("ADD CONSTRAINT")) {
    const name = cursor.name().toLowerCase();
    const key = `delta.constraints.${name}`;
    if (key in snapshot.metadata.configuration)
      throw new AssayError(`${snapshot.table.name} has a constraint ${name} already.`);
    cursor.expect("CHECK");
    const condition = print(cursor.group());
    return { operation: "ADD CONSTRAINT", properties: { [key]: condition }, requires: condition };
  }
  if (cursor.take("DROP CONSTRAINT")) {
    const isOptional = cursor.take("IF EXISTS");
    const name = cursor.name().toLowerCase();
    const key = `delta.constraints.${name}`;
    if (!isOptional && !(key in snapshot.metadata.configuration))
      throw new AssayError(`${snapshot.table.name} has no constraint ${name}.`);
    return { operation: "DROP CONSTRAINT", unset: [key] };
  }
  if (cursor.sees("DROP") || cursor.sees("RENAME"))
    throw new AssayError(
      "Dropping or renaming a column means rewriting the table. Use CREATE OR REPLACE TABLE … AS SELECT.",
    );
  if (!cursor.take("ALTER") && !cursor.take("CHANGE"))
    throw cursor.unexpected("ADD COLUMNS, ALTER COLUMN, ADD CONSTRAINT, SET TBLPROPERTIES or RENAME TO");
  cursor.take("COLUMN");
  return readColumnChange(snapshot, cursor.name(), cursor);
}

function readColumnChange(snapshot: Snapshot, name: string, cursor: Cursor): Alteration {
  const change = (edit: (column: Column) => Column) => changeColumn(snapshot, name, edit);
  if (cursor.take("COMMENT"))
    return change((each) => ({ ...each, metadata: { ...each.metadata, comment: cursor.string() } }));
  if (cursor.take("DROP NOT NULL")) return change((each) => ({ ...each, nullable: true }));
  if (cursor.take("SET NOT NULL"))
    return {
      ...change((each) => ({ ...each, nullable: false })),
      requires: `${quoteIdentifier(name)} IS NOT NULL`,
    };
  const sets = cursor.take("SET TAGS");
  if (!sets && !cursor.take("UNSET TAGS"))
    throw cursor.unexpected("COMMENT, SET NOT NULL, DROP NOT NULL, SET TAGS or UNSET TAGS");
  const given = readProperties(cursor);
  const added = sets ? Object.entries(given).map(([key, value]) => (value ? `${key}=${value}` : key)) : [];
  return change((each) =>
    withTags(each, [
      ...tagsOf(each).filter((tag) => !Object.hasOwn(given, tag.replace(/=.*/s, ""))),
      ...added,
    ]),
  );
}

function changeColumn(
  { table, columns }: Snapshot,
  name: string,
  edit: (column: Column) => Column,
): Alteration {
  const found = findColumn(table, columns, name);
  return { operation: "CHANGE COLUMN", columns: columns.map((each) => (each === found ? edit(each) : each)) };
}

async function alter(
  session: Session,
  snapshot: Snapshot,
  alteration: Alteration,
  cursor: Cursor,
): Promise<void> {
  cursor.expectEnd();
  const { table } = snapshot;
  const { operation, columns = snapshot.columns, unset = [], requires } = alteration;
  const kept = Object.entries(snapshot.metadata.configuration).filter(([key]) => !unset.includes(key));
  const current: Metadata = { ...snapshot.metadata, configuration: Object.fromEntries(kept) };
  const target = targetOf(table, snapshot, defineMetadata(table, columns, alteration, current));
  if (requires !== undefined) {
    const all = await session.connection.scan(snapshot, snapshot.files);
    const { rows } = await session.connection.query(
      `SELECT count(*) FROM (${all}) AS checked WHERE NOT coalesce(${requires}, false)`,
    );
    const broken = Number(rows[0]?.[0]);
    if (broken > 0)
      throw new AssayError(`${table.name} was not changed: ${requires} fails for ${broken} of its rows.`);
  }
  const version = await commit(target, { operation, reads: () => requires !== undefined });
  reportChange(session, table, operation, { version, inserted: 0, updated: 0, deleted: 0 });
}

async function renameTable(session: Session, from: Table, cursor: Cursor): Promise<void> {
  const to = readTable(session, cursor);
  cursor.expectEnd();
  if ((from.name + to.name).includes("`"))
    throw new AssayError("Only a table in the catalog can be renamed.");
  if (existsSync(to.location) || maybeStoredView(session.catalog, to.name))
    throw new AssayError(`${to.name} already exists.`);
  await mkdir(dirname(to.location), { recursive: true });
  await rename(from.location, to.location);
}
