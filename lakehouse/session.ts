import type { Activity, TableRead, TableWritten } from "./activity.js";
import { Catalog, type Table } from "./catalog.js";
import { type Facts, readFacts } from "./delta/facts.js";
import { maybeSnapshot } from "./delta/snapshot.js";
import type { Connection, Engine } from "./engine.js";
import type { Shape } from "./lineage/shape.js";
import { type ColumnSources, findShape, findSources } from "./lineage/sources.js";
import { DEFAULT_NAMESPACE, type Namespace, normalizeName } from "./names.js";
import { locate, resolveQuery } from "./resolve.js";
import type { Column } from "./schema.js";
import { Scratch } from "./scratch.js";
import { splitName } from "./sql/references.js";
import { parseQuery, parseStatements, startsQuery } from "./sql/statements.js";
import { type WriteOptions, writeTable } from "./tables/write.js";
import type { Rows } from "./values.js";
import type { View } from "./views.js";
import { resolvePath } from "./volumes.js";

export type { WriteOptions };

export interface SessionOptions extends Partial<Namespace> {
  engine: Engine;
  warehouse: string;
  onActivity?: (activity: Activity) => void;
}

/**
 * One notebook's or command's view of a warehouse. Queries go in and out as text in the portable dialect,
 * and their tables are looked up each time they run. Run one operation at a time.
 */
export class Session {
  readonly temporaryViews = new Map<string, View>();
  /** Views whose query is made each time that it is needed, as for a read of files. */
  readonly lazyViews = new Map<string, () => Promise<string>>();
  /** The lineage of each result that `materialize` has stored, by the name that stands for it. */
  readonly copies = new Map<string, Shape>();
  /** What `SET` has been given. */
  readonly settings = new Map<string, string>();
  namespace = DEFAULT_NAMESPACE;

  private onTableRead?: (read: TableRead) => void;

  private constructor(
    private readonly options: SessionOptions,
    readonly catalog: Catalog,
    private readonly line: Connection,
    private readonly scratch: Scratch,
  ) {}

  static async open(options: SessionOptions): Promise<Session> {
    const catalog = new Catalog(options.warehouse);
    const scratch = new Scratch(catalog.warehouse);
    const connection = await options.engine.connect({ scratchPath: (suffix) => scratch.newPath(suffix) });
    try {
      const session = new Session(options, catalog, connection, scratch);
      session.use(options);
      return session;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  get engine(): Engine {
    return this.options.engine;
  }

  /** The engine, for SQL whose tables are resolved already. */
  get connection(): Connection {
    return this.line;
  }

  /** Sets where unqualified names are looked up. What is left out goes back to `main` or `default`. */
  use({ catalog = DEFAULT_NAMESPACE.catalog, schema = DEFAULT_NAMESPACE.schema }: Partial<Namespace>): void {
    this.namespace = { catalog: normalizeName(catalog, "catalog"), schema: normalizeName(schema, "schema") };
  }

  /** Runs statements and gives the result of the last. One with no result gives no columns. */
  async query(sql: string): Promise<Rows> {
    this.line.resume();
    let result: Rows = { columns: [], rows: [] };
    for (const nodes of parseStatements(sql)) {
      result = startsQuery(nodes)
        ? await this.line.query((await resolveQuery(this, nodes)).sql)
        : await (await import("./commands/run.js")).runCommand(this, nodes);
    }
    return result;
  }

  /** A query's rows in batches. There is always a first batch, so that the columns are known. */
  async *stream(query: string): AsyncIterable<Rows> {
    yield* this.line.stream(await this.resolve(query));
  }

  async describe(query: string): Promise<Column[]> {
    return this.line.describe(await this.resolve(query));
  }

  /** SQL for `connection` that goes on reading each table as it is now, and the versions that those are. */
  async pin(query: string): Promise<{ sql: string; tables: Omit<TableRead, "kind">[] }> {
    const tables = new Map<string, Omit<TableRead, "kind">>();
    this.onTableRead = ({ table, version }) => tables.set(`${table}@${version}`, { table, version });
    const sql = await this.resolve(query).finally(() => (this.onTableRead = undefined));
    return { sql, tables: [...tables.values()] };
  }

  /** A query that gives these rows. */
  values(rows: Rows): Promise<string> {
    this.line.resume();
    return this.line.values(rows);
  }

  /** Runs a query once, and gives a query over that result. */
  async materialize(query: string): Promise<string> {
    const copy = await this.line.materialize(await this.resolve(query));
    this.copies.set(/__assay_\w+/.exec(copy)?.[0] ?? "", await findShape(this, query));
    return copy;
  }

  /** For each column of a query's result, the table columns that it is made from. */
  sources(query: string): Promise<ColumnSources[]> {
    this.line.resume();
    return findSources(this, query);
  }

  /** Writes a query's rows to a table in one commit, and reports it. */
  write(query: string, table: string, options: WriteOptions = {}): Promise<TableWritten> {
    this.line.resume();
    return writeTable(this, query, this.table(table), options);
  }

  /** What writes have committed with a table's rows through their `facts` option. */
  async facts(table: string): Promise<Facts> {
    return readFacts(await maybeSnapshot(this.table(table)));
  }

  /** The full name and the folder of a table, whether or not it exists. */
  table(name: string): Table {
    return locate(this, splitName(name));
  }

  /** The real path of `/Volumes/…`, or of a path from the working directory. */
  resolvePath(path: string): string {
    return resolvePath(this.catalog.warehouse, path);
  }

  /** A new path for a temporary file or folder. The engine can reach it, and it goes when the session closes. */
  scratchPath(suffix = ""): string {
    return this.scratch.newPath(suffix);
  }

  report(activity: Activity): void {
    if (activity.kind === "table_read") this.onTableRead?.(activity);
    this.options.onActivity?.(activity);
  }

  /** Fails the running operation. The next one runs as usual. */
  interrupt(): void {
    this.line.interrupt();
  }

  async close(): Promise<void> {
    await this.line.close();
    await this.scratch.remove();
  }

  private async resolve(query: string): Promise<string> {
    this.line.resume();
    return (await resolveQuery(this, parseQuery(query))).sql;
  }
}
