import type { TableWritten } from "../activity.js";
import { result } from "../commands/result.js";
import { retryConflicts } from "../delta/commit.js";
import { readFacts } from "../delta/facts.js";
import { maybeSnapshot, type Snapshot } from "../delta/snapshot.js";
import { AssayError } from "../error.js";
import { readFiles } from "../files/read.js";
import { saveTable } from "../quality/save.js";
import { lookUp, scopeOf } from "../resolve.js";
import type { Session } from "../session.js";
import { quoteIdentifier } from "../sql/quote.js";
import { splitName } from "../sql/references.js";
import type { Node } from "../sql/tree.js";
import type { NewFacts } from "../tables/write.js";
import type { Rows } from "../values.js";
import { type LiveStatement, parseLive } from "./parse.js";
import { maybeLastPosition, maybeNewFiles, toPosition, wasEdited } from "./position.js";
import { isRowWise } from "./row-wise.js";
import { findStreams, rewrite, type Stream } from "./streams.js";

interface Refresh {
  refresh: "full" | "incremental";
  written: TableWritten;
}

/** Brings a live table up to date with its query, and gives one row that says what was done. */
export async function runLive(session: Session, nodes: Node[]): Promise<Rows> {
  const live = new LiveTable(session, parseLive(nodes));
  if (live.statement.kind === "view") {
    live.defineView();
    return { columns: [], rows: [] };
  }
  const { refresh, written } = await retryConflicts(() => live.refresh());
  return result({ table: "string", refresh: "string", rows_written: "long", version: "long" }, [
    [written.table, refresh, BigInt(written.rows), BigInt(written.version)],
  ]);
}

class LiveTable {
  private readonly streams: Stream[];

  constructor(
    private readonly session: Session,
    readonly statement: LiveStatement,
  ) {
    this.streams = findStreams(statement.query);
  }

  defineView(): void {
    const { session, statement } = this;
    const [name = "", ...others] = splitName(statement.name);
    if (others.length > 0)
      throw new AssayError("A live view lasts as long as the notebook, so its name has one part.");
    if (statement.expectations.length > 0)
      throw new AssayError(
        `A view stores no rows to check. Make ${name} a LIVE TABLE to give it expectations.`,
      );
    session.temporaryViews.set(name.toLowerCase(), {
      query: this.select((stream) => this.readAll(stream)),
      namespace: session.namespace,
    });
  }

  async refresh(): Promise<Refresh> {
    const { streams, statement } = this;
    const isStreaming = statement.kind === "streaming table";
    if (isStreaming !== streams.length > 0) {
      const advice = isStreaming
        ? "is a streaming table, so it must read FROM STREAM(…) or cloud_files(…)"
        : "reads a stream, so it must be a STREAMING LIVE TABLE";
      throw new AssayError(`${this.session.table(statement.name).name} ${advice}.`);
    }
    if (isStreaming && (await this.canAppend())) {
      if (streams.every(({ source }) => source.kind === "files"))
        return this.save("incremental", (stream) => this.readAll(stream, true));
      const sources = await this.maybeSnapshots();
      if (sources) return this.follow(sources);
    }
    return this.save("full", (stream) => this.readAll(stream));
  }

  /** A query that looks row-wise and still gives rows for none has an aggregate. */
  private async canAppend(): Promise<boolean> {
    if (!isRowWise(this.statement.query, this.streams)) return false;
    const forNoRows = this.select(
      (stream) => `SELECT * FROM (${this.readAll(stream)}) AS stream WHERE false`,
    );
    return (await this.session.query(`SELECT 1 FROM (${forNoRows}\n) AS result LIMIT 1`)).rows.length === 0;
  }

  /** The table of each stream, unless one of them is a view or files. */
  private async maybeSnapshots(): Promise<Snapshot[] | undefined> {
    const scope = scopeOf(this.session);
    const snapshots: Snapshot[] = [];
    for (const { source } of this.streams) {
      const relation = source.kind === "table" ? await lookUp(this.session, source, scope) : undefined;
      if (relation?.kind !== "table") return undefined;
      snapshots.push(relation.snapshot);
    }
    return snapshots;
  }

  private async follow(sources: Snapshot[]): Promise<Refresh> {
    const { session, statement, streams } = this;
    const target = await maybeSnapshot(session.table(statement.name));
    const { sequence, entries } = readFacts(target);
    const [last, position] = [maybeLastPosition(entries), toPosition(statement, sources)];
    const facts = { after: sequence, entries: [position] };
    const pinned = (stream: Stream) =>
      `${this.readAll(stream)} VERSION AS OF ${sources[streams.indexOf(stream)]?.version ?? 0}`;
    if (!target || last?.definition !== position.definition) return this.save("full", pinned, facts);

    const scans = new Map<Stream | undefined, string>();
    let newFiles = 0;
    for (const [i, source] of sources.entries()) {
      const files = maybeNewFiles(source, last.sources[i]);
      if (!files) {
        const rebuilt = await this.save("full", pinned, facts);
        // Whoever overwrites a source means to start again. Whoever prunes one may expect the old rows to stay here.
        if (wasEdited(source, last.sources[i])) {
          const message = `${source.table.name} has had rows changed or deleted, so ${target.table.name} was rebuilt from what it holds now.`;
          session.report({ kind: "warning", message });
        }
        return rebuilt;
      }
      newFiles += files.length;
      scans.set(streams[i], await session.connection.scan(source, files));
    }
    // The empty half names the table, so that its lineage and its tags reach the new rows.
    const readNew = (stream: Stream) =>
      `${pinned(stream)} WHERE false UNION ALL SELECT * FROM (${scans.get(stream) ?? ""}) AS appended`;
    if (newFiles > 0) return this.save("incremental", readNew, facts);
    await session.describe(this.select(readNew));
    const written: TableWritten = {
      kind: "table_written",
      table: target.table.name,
      version: target.version,
      operation: "WRITE",
      rows: 0,
    };
    session.report(written);
    return { refresh: "incremental", written };
  }

  private async save(
    refresh: Refresh["refresh"],
    read: (stream: Stream) => string,
    facts?: NewFacts,
  ): Promise<Refresh> {
    const { name, definition, expectations, columns } = this.statement;
    const isFull = refresh === "full";
    const how = isFull
      ? { overwriteSchema: true }
      : { mode: "append" as const, mergeSchema: columns.length === 0 };
    const declared = { facts, columns: isFull && columns.length > 0 ? columns : undefined };
    const written = await saveTable(
      this.session,
      this.select(read),
      name,
      { ...definition, ...how, expectations },
      declared,
    );
    return { refresh, written };
  }

  private select(read: (stream: Stream) => string): string {
    return rewrite(this.statement.query, this.streams, read);
  }

  private readAll({ source }: Stream, incremental = false): string {
    if (source.kind === "files")
      return readFiles(this.session, source.path, { ...source.options, incremental });
    return `SELECT * FROM ${source.parts.map(quoteIdentifier).join(".")}`;
  }
}
