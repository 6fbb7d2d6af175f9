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
  connect(): Promise<Connection>;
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
  /** A query over a table. `files` are those that can matter to the caller, and others may be left out. */
  scan(snapshot: Snapshot, files: Add[]): Promise<string>;
  /** A query over a file or a folder, for ``parquet.`path` `` and its like. */
  scanFiles(format: "parquet" | "csv" | "json", path: string): Promise<string>;
  /** Makes one change to a table, as one commit. */
  change(target: Target, change: Change): Promise<Changed>;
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

export type Change = Write | Merge | Update | Delete | Optimize;

export interface Write {
  kind: "write";
  /** It gives exactly the target's columns. */
  query: string;
  mode: "append" | "overwrite";
  /** Limits an overwrite to the rows for which it holds. */
  replaceWhere?: string;
  /** Whether the query reads the table itself, so that another writer's rows could change its result. */
  readsTarget: boolean;
  /** DuckDB alone calls this, with a query over the new files, before it commits. If it throws, they go. */
  audit?: (written: string) => Promise<void>;
  /** For the history, such as `WRITE`. */
  operation: string;
}

/** Expressions by the exact names of the columns that they are for. */
export type Assignments = Map<string, string>;

export interface Merge {
  kind: "merge";
  alias: string;
  source: string;
  sourceAlias: string;
  on: string;
  clauses: MergeClause[];
}

export interface MergeClause {
  when: "matched" | "not matched" | "not matched by source";
  condition?: string;
  /** What to update or insert. A clause without it deletes. */
  set?: Assignments;
}

export interface Update {
  kind: "update";
  alias: string;
  where: string;
  set: Assignments;
}

export interface Delete {
  kind: "delete";
  alias: string;
  where: string;
}

export interface Optimize {
  kind: "optimize";
  /** A condition on partition columns. */
  where?: string;
  zOrderBy: string[];
}

export interface Changed {
  /** The table's version afterwards. A change that touches no row may commit nothing. */
  version: number;
  inserted: number;
  updated: number;
  deleted: number;
}

export interface EngineOptions {
  /** `duckdb`, the default, or a Spark Connect address such as `sc://host:15002`. */
  engine?: string;
  threads?: number;
  /** Past this, DuckDB spills to disk. */
  memoryBytes?: number;
}

export async function openEngine({ engine = "duckdb", ...limits }: EngineOptions = {}): Promise<Engine> {
  if (engine === "duckdb") return (await import("./duckdb/engine.js")).openDuckDb(limits);
  const shown = engine.replace(/;.*/s, "");
  throw new AssayError(`There is no engine "${shown}". Use duckdb, or sc://host:port for Spark.`);
}
