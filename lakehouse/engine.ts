import type { Add, Metadata, Protocol, Txn } from "./delta/actions.js";
import type { Snapshot } from "./delta/snapshot.js";
import type { Table } from "./catalog.js";
import { AssayError } from "./error.js";
import type { Column } from "./schema.js";
import type { Rows } from "./values.js";

/** What runs queries and writes tables. A process opens one and keeps it warm. */
export interface Engine {
  /** `duckdb`, or a Spark server's address without its settings. */
  readonly name: string;
  connect(options: ConnectOptions): Promise<Connection>;
  /** Changes an engine's share of this machine, if it runs here. */
  limit?(limits: Limits): Promise<void>;
  close(): Promise<void>;
}

/**
 * One session's line to an engine. Its SQL is the portable dialect, with every table already replaced by
 * what `scan` gave for it. What it stores for a query lasts until `close`.
 */
export interface Connection {
  query(sql: string): Promise<Rows>;
  stream(sql: string): AsyncIterable<Rows>;
  /** A quicker `stream` for a query of doubles: one array a column in each batch, with NaN for null. */
  streamNumbers?(sql: string): AsyncIterable<Float64Array[]>;
  describe(sql: string): Promise<Column[]>;
  /** A query that gives these rows. */
  values(rows: Rows): Promise<string>;
  /** A query over a stored copy of the result. */
  materialize(sql: string): Promise<string>;
  /** Frees a copy before `close` would. */
  release(copy: string): Promise<void>;
  /**
   * A query over these files of a table. Given a number for each file, two more columns say where a row is:
   * `__file`, which is that number, and `__row`.
   */
  scan(scanned: Scanned, files: Add[], numbers?: number[]): Promise<string>;
  /** A query over a file, a folder or a glob, for ``parquet.`path` `` and its like. */
  scanFiles(format: FileFormat, source: { path: string; isPattern: boolean }): Promise<string>;
  /** Writes a query that has exactly the target's columns, as data files that no commit names yet. */
  writeFiles(target: Target, sql: string): Promise<DataFiles>;
  /** Passes on what `SET` was given. An engine ignores the settings that are not for it. */
  configure(key: string, value: string): Promise<void>;
  /** Fails the running operation, and each later one until `resume`. */
  interrupt(): void;
  resume(): void;
  close(): Promise<void>;
}

export interface Target {
  table: Table;
  /** What the change was planned on. A new table has none. */
  snapshot: Snapshot | undefined;
  /** As they are to be afterwards. */
  metadata: Metadata;
  protocol: Protocol;
  /** Committed with the rows. */
  txn?: Txn;
}

export type Scanned = Pick<Snapshot, "table" | "metadata" | "columns"> & { version?: number };

export type FileFormat = "parquet" | "csv" | "json";

export interface DataFiles {
  add: Add[];
  /** What wrote them, for the table's history, if that was another program. */
  writer?: string;
}

export interface ConnectOptions {
  /** Gives a new path for a temporary file or folder that the engine can reach. */
  scratchPath: (suffix?: string) => string;
}

export interface Limits {
  threads?: number;
  /** Past this, DuckDB spills to disk. */
  memoryBytes?: number;
}

export interface EngineOptions extends Limits {
  /** `duckdb`, the default, or a Spark Connect address such as `sc://host:15002`. */
  engine?: string;
}

export async function openEngine({ engine = "duckdb", ...limits }: EngineOptions = {}): Promise<Engine> {
  if (engine === "duckdb") return (await import("./duckdb/engine.js")).openDuckDb(limits);
  if (engine.startsWith("sc://")) return (await import("./spark/engine.js")).openSpark(engine);
  const shown = engine.replace(/;.*/s, "");
  throw new AssayError(`There is no engine "${shown}". Use duckdb, or sc://host:port for Spark.`);
}
