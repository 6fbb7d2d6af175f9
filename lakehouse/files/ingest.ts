import { maybeSnapshot } from "../delta/snapshot.js";
import { maybeNamed } from "../names.js";
import { type SaveOptions, saveTable } from "../quality/save.js";
import { type Column, typeName } from "../schema.js";
import type { Session } from "../session.js";
import { quoteString } from "../sql/quote.js";
import { isColumnType } from "./check-options.js";
import type { ColumnOptions, ReadOptions } from "./options.js";
import { isDeltaFolder, readFiles } from "./read.js";
import { declaredColumns, rescuedColumn } from "./records/fields.js";

export interface IngestOptions {
  read: Omit<ReadOptions, "incremental">;
  /** The default mode is `append`. */
  save: Pick<SaveOptions, "mode" | "mergeKeys" | "mergeSchema" | "partitionBy" | "tags">;
}

export interface Ingested {
  table: string;
  version: number;
  /** Those that were new. A Delta table's folder counts as one. */
  files: number;
  rows: number;
  quarantined: number;
  /** How many more rows of the table have rescued values than before. */
  rescued: number;
}

/** Loads the files that a table lacks. If the table exists, they are read with the types of its columns. */
export async function ingest(
  session: Session,
  path: string,
  name: string,
  { read, save }: IngestOptions,
): Promise<Ingested> {
  const { mode = "append" } = save;
  const existing = mode === "overwrite" ? undefined : (await maybeSnapshot(session.table(name)))?.columns;
  const columns = existing ? withTypesOf(existing, read) : read.columns;
  let query = readFiles(session, path, { ...read, columns, incremental: true });
  if (
    existing &&
    !maybeNamed(existing, rescuedColumn) &&
    !save.mergeSchema &&
    !isDeltaFolder(session, path)
  ) {
    const advice = `A value does not fit its column in ${name}. To keep such values in ${rescuedColumn}, use --merge-schema: `;
    query = `SELECT * EXCEPT (${rescuedColumn}) FROM (${query}) AS files
      WHERE CASE WHEN ${rescuedColumn} IS NULL THEN true ELSE raise_error(${quoteString(advice)} || ${rescuedColumn}) END`;
  }
  const before = existing ? await countRescued(session, name) : 0;
  const written = await saveTable(session, query, name, {
    ...save,
    mode,
    overwriteSchema: mode === "overwrite",
  });
  const { table, version, rows, newFiles: files = 1, quarantined = 0 } = written;
  const rescued = files > 0 ? Math.max(0, (await countRescued(session, name)) - before) : 0;
  return { table, version, files, rows, quarantined, rescued };
}

function withTypesOf(existing: Column[], read: ReadOptions): Record<string, ColumnOptions> {
  const stored = existing.filter(({ name }) => name !== rescuedColumn);
  const columns = new Map<string, ColumnOptions>(
    stored.map(({ name, type }) => {
      const sqlName = typeName(type);
      return [name, { type: isColumnType(sqlName) ? sqlName : undefined }];
    }),
  );
  for (const [given, { type, ...rest }] of declaredColumns(read)) {
    const name = maybeNamed(stored, given)?.name ?? given;
    columns.set(name, { ...rest, type: type ?? columns.get(name)?.type });
  }
  return Object.fromEntries(columns);
}

async function countRescued(session: Session, name: string): Promise<number> {
  const snapshot = await session.catalog.snapshot(session.table(name));
  if (!maybeNamed(snapshot.columns, rescuedColumn)) return 0;
  const rows = await session.connection.scan(snapshot, snapshot.files);
  return Number(
    (await session.query(`SELECT count(${rescuedColumn}) FROM (${rows}) AS loaded`)).rows[0]?.[0],
  );
}
