import type { DuckDbConnection } from "../../duckdb/connection.js";
import type { Connection } from "../../engine.js";
import type { Column } from "../../schema.js";
import type { Session } from "../../session.js";
import type { SparkConnection } from "../../spark/connection.js";
import type { Value } from "../../values.js";
import type { FileLayout } from "../prepared.js";
import { duckDbDialect } from "./duckdb.js";
import { sparkDialect } from "./spark.js";

/** Files with one layout. They are numbered from `firstFile`. */
export interface Scan {
  layout: FileLayout;
  paths: string[];
  firstFile: number;
  /** The rows in each file. Given these, a scan numbers its rows, which can cost it its parallelism. */
  rowCounts?: number[];
  /** For DuckDB, makes a row that it cannot parse an error. By default it is left out. */
  strict?: boolean;
}

export interface Export {
  /** Portable SQL whose tables are resolved. */
  query: string;
  /** It does not exist yet. Partitions go into `key=value` folders below it. */
  folder: string;
  format: "ndjson" | "csv" | "parquet";
  stored: Column[];
  partitions: Column[];
  escapeFormulas: boolean;
}

/** The start of text that a spreadsheet would run. A sign before a bare number is harmless. */
export const formulaPattern = String.raw`^(?:[=@\t\r]|[-+].*[^\d.,])`;

export interface JsonValues {
  /** A whole item of a SELECT list. It is null if the text is not a JSON object. */
  parsed: string;
  /** The value of the key at an index, as text, from a column that holds `parsed`. */
  item: (column: string, index: number) => string;
}

/**
 * The little that differs between engines when files are read. All SQL here is the engine's own, and every
 * pattern is in the part of the syntax that RE2 and Java share.
 */
export interface Dialect {
  string: (text: string) => string;
  identifier: (name: string) => string;
  /** Whether the whole of a text matches. */
  matches: (text: string, pattern: string) => string;
  remove: (text: string, pattern: string) => string;
  /** The item of these constants at an index that counts from 0. */
  pick: (items: string[], index: string) => string;
  /** Items of a SELECT list that give a row for each value: `place`, from 0, and `value`. */
  spread: (values: string[]) => string;
  /** Fails a query if it is ever evaluated. */
  fail: (message: string) => string;
  /** ISO 8601 text with an offset as a timestamp, or null. */
  zonedTimestamp: (text: string) => string;
  timestampFromMillis: (millis: string) => string;
  jsonValues: (text: string, keys: string[]) => JsonValues;
  /** JSON text of the entries whose values are not null. */
  jsonObject: (entries: [key: string, value: string][]) => string;
  /** The keys of the objects in the `text` column of a query. */
  jsonKeys: (query: string) => Promise<string[]>;
  /** A query with `_file` and `text` over NDJSON that nothing has inspected. It may fail on any fault. */
  jsonLines: (paths: string[]) => Promise<string>;
  /**
   * A query with `_file`, `_row` (from 1 in each file, or null if not numbered) and then `f0`, `f1`… for CSV,
   * `text` for JSON, or the columns of Parquet.
   */
  scan: (scan: Scan) => Promise<string>;
  /** Writes files, and counts their rows. */
  export: (request: Export) => Promise<number>;
  run: (query: string) => Promise<Value[][]>;
  describe: (query: string) => Promise<Column[]>;
  /** What stands for the query in a session's SQL. */
  toPortable: (query: string) => string;
}

/** By shape, because importing either class would load its engine. */
export function isDuckDb(connection: Connection): connection is DuckDbConnection {
  return "describeNative" in connection;
}

function isSpark(connection: Connection): connection is SparkConnection {
  return "save" in connection;
}

export function dialectOf(session: Session): Dialect {
  const { connection } = session;
  if (isDuckDb(connection)) return duckDbDialect(connection);
  if (isSpark(connection)) return sparkDialect(connection, (suffix) => session.scratchPath(suffix));
  throw new Error(`The engine ${session.engine.name} has no dialect for files.`);
}
