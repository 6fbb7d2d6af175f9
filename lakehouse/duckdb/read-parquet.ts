// The call of `read_parquet` that gives a table's data files under the table's columns.
import type { Add } from "../delta/actions.js";
import { statisticsOf } from "../delta/statistics.js";
import type { DuckDbConnection } from "./connection.js";
import { nativeString } from "./quote.js";

export interface StoredColumn {
  /** Its name in the files, or its field id. */
  key: string | number;
  alias: string;
  /** Native. */
  type: string;
}

/** A smaller file gains nothing from a second thread. */
const LARGE_FILE_BYTES = 2 ** 20;
/** Bytes a row, for a file with no statistics. */
const USUAL_ROW_BYTES = 50;

/** The columns of large files, by path, size and time. A data file never changes. */
const layouts = new Map<string, string>();
const MAX_LAYOUTS = 200;

/** `paths` are those of `files`, as native strings. */
export async function readParquet(
  connection: DuckDbConnection,
  files: Add[],
  paths: string[],
  columns: StoredColumn[],
): Promise<string> {
  const call = (...options: string[]) =>
    `read_parquet(${[`[${paths.join(", ")}]`, "hive_partitioning = false", ...options].join(", ")})`;
  // Given a `schema`, DuckDB reads a lone file on one thread.
  const [file, ...others] = files;
  if (file && others.length === 0 && (await needsNoSchema(connection, file, call(), columns)))
    return `${call()} AS stored(${columns.map(({ alias }) => alias).join(", ")})`;

  // `schema` reads each file as the table now is: a later column is null, and a widened type is cast.
  const schema = columns.map(
    ({ key, alias, type }) =>
      `${typeof key === "number" ? key : nativeString(key)}: {name: '${alias}', type: ${nativeString(type)}, default_value: NULL}`,
  );
  return call(`schema = MAP {${schema.join(", ")}}`, `explicit_cardinality = ${estimateRows(files)}`);
}

/** Whether a large file has exactly these columns, in this order. */
async function needsNoSchema(
  connection: DuckDbConnection,
  { size, modificationTime }: Add,
  call: string,
  columns: StoredColumn[],
): Promise<boolean> {
  if (size < LARGE_FILE_BYTES) return false;
  const identity = [call, size, modificationTime].join();
  let layout = layouts.get(identity);
  if (layout === undefined) {
    const { rows } = await connection.run(`SELECT column_name, column_type FROM (DESCRIBE FROM ${call})`);
    if (layouts.size >= MAX_LAYOUTS) layouts.clear();
    layouts.set(identity, (layout = JSON.stringify(rows)));
  }
  const wanted = JSON.stringify(columns.map(({ key, type }) => [key, spelledOut(type)]));
  // A file's own column would hide DuckDB's of the same name.
  return layout === wanted && !/"file_(index|row_number)"/i.test(layout);
}

/** As `DESCRIBE` has it. It may spell a struct otherwise, which only costs speed. */
function spelledOut(type: string): string {
  return type.replace(/^TIMESTAMPTZ/, "TIMESTAMP WITH TIME ZONE");
}

/** Given a `schema`, DuckDB takes the files to be empty, and would build each join's hash table on the larger side. */
function estimateRows(files: Add[]): number {
  return Math.ceil(
    files.reduce((sum, file) => sum + (statisticsOf(file).numRecords ?? file.size / USUAL_ROW_BYTES), 0),
  );
}
