import { rm } from "node:fs/promises";
import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import type { Add } from "../delta/actions.js";
import type { Connection, ConnectOptions, DataFiles, FileFormat, Scanned, Target } from "../engine.js";
import { AssayError } from "../error.js";
import type { Column } from "../schema.js";
import { type Node, parse, print } from "../sql/tree.js";
import type { Rows } from "../values.js";
import type { SparkClient } from "./client.js";
import { writeDataFiles } from "./data-files.js";
import {
  type DataSource,
  FAIL_IF_EXISTS,
  type Plan,
  type Relation,
  type WriteOperation,
} from "./messages.js";
import { columnsOf, readBatch } from "./results.js";
import { scanTable } from "./scan.js";
import { stageQuery, stageRows } from "./staging.js";

/** The portable dialect is Spark's own, so all that this translates is the names of what it has registered. */
export class SparkConnection implements Connection {
  private readonly relations = new Map<string, string>();
  /** Registered queries, by what they read. */
  private readonly scans = new Map<string, string>();
  /** The folders of stored copies, by their queries. */
  private readonly copies = new Map<string, string>();
  private interrupted = false;

  constructor(
    private readonly client: SparkClient,
    private readonly options: ConnectOptions,
  ) {}

  /** A portable query that stands for one that may name Spark's own views. */
  register(sql: string): string {
    const name = `__assay_${this.relations.size}`;
    this.relations.set(name, this.translate(sql));
    return `SELECT * FROM ${name}()`;
  }

  /** A portable query over files, whose paths are exact. `columns` are expressions, which can use `_metadata`. */
  async read(source: DataSource, columns?: string[]): Promise<string> {
    const name = `__view_${this.relations.size}`;
    const query = this.register(`SELECT * FROM ${name}`);
    const read = {
      read: { dataSource: { ...source, options: { __globPaths__: "false", ...source.options } } },
    };
    const expressions = columns?.map((expression) => ({ expressionString: { expression } }));
    await this.command({
      createView: { name, input: expressions ? { project: { input: read, expressions } } : read },
    });
    return query;
  }

  /** Writes a query's rows into a folder that does not exist yet. */
  save(sql: string, destination: Omit<WriteOperation, "input" | "mode">): Promise<void> {
    return this.command({
      writeOperation: { ...destination, input: this.relation(sql), mode: FAIL_IF_EXISTS },
    });
  }

  async query(sql: string): Promise<Rows> {
    const batches = [];
    for await (const batch of this.stream(sql)) batches.push(batch);
    return { columns: batches[0]?.columns ?? [], rows: batches.flatMap(({ rows }) => rows) };
  }

  async *stream(sql: string): AsyncIterable<Rows> {
    let columns: Column[] = [];
    for await (const { schema, arrowBatch } of this.ready().execute({ root: this.relation(sql) })) {
      if (schema) columns = columnsOf(schema);
      if (arrowBatch) yield { columns, rows: readBatch(arrowBatch.data, columns) };
    }
  }

  async describe(sql: string): Promise<Column[]> {
    return columnsOf(await this.ready().schemaOf({ root: this.relation(sql) }));
  }

  async values(rows: Rows): Promise<string> {
    return this.register(await stageRows(this, rows, this.options.scratchPath(".json")));
  }

  async materialize(sql: string): Promise<string> {
    const path = this.options.scratchPath();
    const copy = this.register(await stageQuery(this, sql, path));
    this.copies.set(copy, path);
    return copy;
  }

  async release(copy: string): Promise<void> {
    const path = this.copies.get(copy);
    if (path) await rm(path, { recursive: true, force: true });
  }

  async scan(scanned: Scanned, files: Add[], numbers?: number[]): Promise<string> {
    const key = JSON.stringify([
      scanned.table.location,
      scanned.version,
      scanned.columns,
      files.map(({ path }) => path),
      numbers,
    ]);
    const query = this.scans.get(key) ?? this.register(await scanTable(this, scanned, files, numbers));
    this.scans.set(key, query);
    return query;
  }

  scanFiles(format: FileFormat, { path, isPattern }: { path: string; isPattern: boolean }): Promise<string> {
    const options = {
      __globPaths__: String(isPattern),
      mergeSchema: "true",
      header: "true",
      inferSchema: "true",
      escape: '"',
    };
    return this.read({ format, paths: [path], options });
  }

  writeFiles(target: Target, sql: string): Promise<DataFiles> {
    return writeDataFiles(this, target, sql);
  }

  async configure(key: string, value: string): Promise<void> {
    await this.ready().configure({ [key]: value });
  }

  interrupt(): void {
    this.interrupted = true;
    this.client.cancel();
  }

  resume(): void {
    this.interrupted = false;
  }

  close(): Promise<void> {
    this.interrupted = true;
    return this.client.close();
  }

  private ready(): SparkClient {
    if (this.interrupted) throw new AssayError("The query was interrupted.");
    return this.client;
  }

  private async command(command: Plan["command"]): Promise<void> {
    await finished(Readable.from(this.ready().execute({ command })).resume());
  }

  private relation(sql: string): Relation {
    return { sql: { query: this.translate(sql) } };
  }

  private translate(sql: string): string {
    let isCall = false;
    return print(parse(sql), (node: Node) => {
      const relation = node.kind === "word" ? this.relations.get(node.text) : undefined;
      const text = isCall ? "" : relation && `(${relation}\n)`;
      isCall = relation !== undefined;
      return text;
    });
  }
}
