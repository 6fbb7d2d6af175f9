import type {
  DuckDBConnection,
  DuckDBDataChunk,
  DuckDBInstance,
  DuckDBResult,
  DuckDBValue,
} from "@duckdb/node-api";
import type { Add } from "../delta/actions.js";
import type { Connection, DataFiles, FileFormat, Scanned, Target } from "../engine.js";
import { AssayError } from "../error.js";
import { type Column, column } from "../schema.js";
import type { Rows } from "../values.js";
import type { Macros } from "./bridge/macros.js";
import { translate } from "./bridge/translate.js";
import { writeDataFiles } from "./data-files.js";
import { explain } from "./errors.js";
import { ResultReturnType } from "./instance.js";
import { readNumbers } from "./numbers.js";
import { nativeIdentifier } from "./quote.js";
import { scanFiles, scanTable } from "./scan.js";
import { convertFor, nativeType, portableType } from "./types.js";
import { castableText, valueReader } from "./values.js";

/** Names are unique in the process, because its connections share one database. */
let nextName = 0;

export class DuckDbConnection implements Connection {
  /** Native queries, by the names that stand for them in portable SQL. */
  private readonly relations = new Map<string, string>();
  private readonly names = new Map<string, string>();
  private readonly tables = new Set<string>();
  private readonly running = new Map<Promise<unknown>, DuckDBConnection>();
  /** The last query that was described, since the steps of one write each ask. */
  private described?: { sql: string; columns: Column[] };
  private interrupted = false;

  constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
    private readonly macros: Macros,
  ) {}

  /** Portable SQL in DuckDB's dialect. */
  translate(sql: string): string {
    return translate(sql, this.relations);
  }

  /** A portable query that stands for a native one. */
  register(native: string): string {
    const name = this.names.get(native) ?? `__assay_${nextName++}`;
    this.names.set(native, name);
    this.relations.set(name, native);
    return `SELECT * FROM ${name}()`;
  }

  /** Like `register`, for a query over files: its zoned timestamps become `timestamp`. */
  async registerFiles(native: string): Promise<string> {
    this.described = undefined; // The same text may now stand for other files.
    const zoned = (await this.describeNative(native)).flatMap(({ name, type }) => {
      const own = nativeType(type);
      if (!own.includes("TIMESTAMPTZ")) return [];
      const id = nativeIdentifier(name);
      if (own === "TIMESTAMPTZ") return [`${convertFor("query", id, "timestamp")} AS ${id}`];
      return [`CAST(${id} AS ${own.replace(/("(?:[^"]|"")*")|(TIMESTAMP)TZ/g, "$1$2")}) AS ${id}`];
    });
    return this.register(
      zoned.length > 0 ? `SELECT * REPLACE (${zoned.join(", ")}) FROM (${native})` : native,
    );
  }

  async run(native: string): Promise<Rows> {
    const result = await this.guard(native, (sql) => this.connection.run(sql));
    const { columns, read } = this.reader(result);
    const rows = [];
    for (let i = 0; i < result.chunkCount; i++) rows.push(...result.getChunk(i).getRows().map(read));
    return { columns, rows };
  }

  async describeNative(native: string): Promise<Column[]> {
    const prepared = await this.guard(native, (sql) => this.connection.prepare(sql));
    try {
      return Array.from({ length: prepared.columnCount }, (_, i) =>
        column(prepared.columnName(i), portableType(prepared.columnType(i))),
      );
    } finally {
      prepared.destroySync();
    }
  }

  async query(sql: string): Promise<Rows> {
    return this.run(this.translate(sql));
  }

  async describe(sql: string): Promise<Column[]> {
    if (this.described?.sql !== sql)
      this.described = { sql, columns: await this.describeNative(this.translate(sql)) };
    return structuredClone(this.described.columns);
  }

  stream(sql: string): AsyncIterable<Rows> {
    return this.streamNative(this.translate(sql));
  }

  streamNumbers(sql: string): AsyncIterable<Float64Array[]> {
    return this.streamChunks(this.translate(sql), () => readNumbers);
  }

  streamNative(native: string): AsyncIterable<Rows> {
    return this.streamChunks(native, (result) => {
      const { columns, read } = this.reader(result);
      return (chunk) => ({ columns, rows: chunk?.getRows().map(read) ?? [] });
    });
  }

  /** It has a connection to itself, since any other query would end it. The first batch may be empty. */
  private async *streamChunks<Batch>(
    native: string,
    readerOf: (result: DuckDBResult) => (chunk: DuckDBDataChunk | null) => Batch,
  ): AsyncIterable<Batch> {
    const connection = await this.instance.connect();
    try {
      const result = await this.guard(native, (sql) => connection.stream(sql), connection);
      const read = readerOf(result);
      for (let first = true; ; first = false) {
        const chunk = await this.guard("", () => result.fetchChunk(), connection);
        const isLast = !chunk?.rowCount;
        if (isLast) await this.checkFinished(result, native);
        if (!isLast || first) yield read(chunk);
        if (isLast) return;
      }
    } finally {
      connection.closeSync();
    }
  }

  /** A stream that fails part-way just ends, and only its result's type shows that. Running it again says why. */
  private async checkFinished(result: DuckDBResult, native: string): Promise<void> {
    if (result.returnType !== ResultReturnType.INVALID) return;
    await this.run(`SELECT max(hash(COLUMNS(*))) FROM (${native})`);
    throw new AssayError("The query failed after some of its rows were read.", { details: { sql: native } });
  }

  async values({ columns, rows }: Rows): Promise<string> {
    if (columns.length === 0) throw new AssayError("A frame needs at least one column.");
    const table = await this.createTable(`(${columns.map((_, i) => `c${i} VARCHAR`).join(", ")})`);
    const appender = await this.connection.createAppender(table);
    for (const row of rows) {
      columns.forEach(({ type }, i) => {
        const value = row[i] ?? null;
        if (value === null) appender.appendNull();
        else appender.appendVarchar(castableText(value, type));
      });
      appender.endRow();
    }
    appender.closeSync();
    const typed = columns.map(({ name, type }, i) => {
      const text = typeof type === "string" ? `c${i}` : `CAST(c${i} AS JSON)`;
      return `CAST(${text} AS ${nativeType(type)}) AS ${nativeIdentifier(name)}`;
    });
    return this.register(`SELECT ${typed.join(", ")} FROM ${table}`);
  }

  async materialize(sql: string): Promise<string> {
    return this.register(`FROM ${await this.createTable(`AS ${this.translate(sql)}`)}`);
  }

  /** Creates a table that lasts until `close`, and returns its native name. */
  private async createTable(definition: string): Promise<string> {
    const table = `__assay_${nextName++}`;
    await this.run(`CREATE TABLE ${table} ${definition}`);
    this.tables.add(table);
    return table;
  }

  async release(copy: string): Promise<void> {
    const table = [...this.tables].find(
      (each) => copy === `SELECT * FROM ${this.names.get(`FROM ${each}`) ?? ""}()`,
    );
    if (table && this.tables.delete(table)) await this.connection.run(`DROP TABLE ${table}`);
  }

  async scan(scanned: Scanned, files: Add[], numbers?: number[]): Promise<string> {
    return this.register(await scanTable(this, scanned, files, numbers));
  }

  scanFiles(format: FileFormat, { path, isPattern }: { path: string; isPattern: boolean }): Promise<string> {
    return this.registerFiles(scanFiles(format, path, isPattern));
  }

  async writeFiles(target: Target, sql: string): Promise<DataFiles> {
    return { add: await writeDataFiles(this, target, this.translate(sql)) };
  }

  configure(): Promise<void> {
    return Promise.resolve();
  }

  interrupt(): void {
    this.interrupted = true;
    for (const [work, connection] of this.running) {
      // DuckDB forgets an interrupt that comes before the query starts, so it is repeated.
      const timer = setInterval(() => {
        if (this.running.has(work)) connection.interrupt();
        else clearInterval(timer);
      }, 5);
    }
  }

  resume(): void {
    this.interrupted = false;
  }

  async close(): Promise<void> {
    this.interrupt();
    await Promise.allSettled(this.running.keys());
    for (const table of this.tables) await this.connection.run(`DROP TABLE ${table}`);
    this.connection.closeSync();
  }

  private async guard<T>(
    sql: string,
    start: (sql: string) => Promise<T>,
    connection = this.connection,
  ): Promise<T> {
    if (this.interrupted) throw new AssayError("The query was interrupted.");
    const work = this.macros.run(sql, start);
    this.running.set(work, connection);
    try {
      return await work;
    } catch (error) {
      throw explain(error, sql);
    } finally {
      this.running.delete(work);
    }
  }

  private reader(result: DuckDBResult) {
    const types = result.columnTypes();
    const readers = types.map(valueReader);
    return {
      columns: types.map((type, i) => column(result.columnName(i), portableType(type))),
      read: (row: DuckDBValue[]) => readers.map((read, i) => read(row[i] ?? null)),
    };
  }
}
