import type { ColumnTable } from "arquero";
import type { FilesWritten, TableWritten } from "../../lakehouse/activity.js";
import { AssayError } from "../../lakehouse/error.js";
import type { WriteFilesOptions } from "../../lakehouse/files/options.js";
import type { SaveOptions } from "../../lakehouse/quality/save.js";
import type { Column } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import { type Rows, toJavaScript, toObjects } from "../../lakehouse/values.js";
import { printingBriefly } from "../display/written.js";
import { fromCaller } from "./callers.js";
import { currentHost } from "./current-host.js";
import { notePersonalColumns } from "./mask.js";

export type Row = Record<string, unknown>;

/** Gives a frame's query, or nothing for a statement with no result. */
type Source = (session: Session) => Promise<string | undefined> | string;

const sources = new WeakMap<DataFrame, Source>();
/** The frames of statements, which run whether or not anything asks for their result. */
const statements = new WeakMap<DataFrame, Promise<unknown>>();

/** A query that has not run yet. The engine does the work, and rows reach JavaScript only when you ask for them. */
export class DataFrame {
  /** Frames come from `sql`, `table`, `read` and `createDataFrame`. */
  constructor(source: Source, started?: Promise<unknown>) {
    if (started) statements.set(this, started);
    let query: string | undefined;
    sources.set(this, async (session) => (query ??= await source(session)));
  }

  count(): Promise<number> {
    return use(this, async (session, query) => {
      const { rows } = await session.query(`SELECT count(*) FROM (\n${query}\n) AS counted`);
      return Number(rows[0]?.[0]);
    });
  }

  columns(): Promise<Column[]> {
    return use(this, (session, query) => session.describe(query));
  }

  /** Every row as an object. A number that a double cannot hold exactly is a bigint, or text if it is a decimal. */
  collect<T = Row>(): Promise<T[]> {
    return use(
      this,
      async (session, query) => toObjects(await fetchRows(session, query), toJavaScript) as T[],
    );
  }

  /** The first row. A frame with no rows is an error. */
  first<T = Row>(): Promise<T> {
    return use(this, async (session, query) => {
      const [row] = toObjects(
        await fetchRows(session, `SELECT * FROM (\n${query}\n) AS head LIMIT 1`),
        toJavaScript,
      );
      if (!row) throw new AssayError("first() found no row. Use collect() where a result may be empty.");
      return row as T;
    });
  }

  /** Every row, in an arquero table. */
  toArquero(): Promise<ColumnTable> {
    return use(this, async (session, query) => {
      const [{ table }, { columns, rows }] = await Promise.all([
        import("arquero"),
        fetchRows(session, query),
      ]);
      const [names = {}] = toObjects({ columns, rows: [columns.map((_, i) => i)] }, Number);
      const valuesOf = (i: number) =>
        rows.map((row) => toJavaScript(row[i] ?? null, columns[i]?.type ?? "string"));
      const ordered = Object.entries(names).sort(([, a], [, b]) => a - b);
      return table(new Map(ordered.map(([name, i]) => [name, valuesOf(i)])));
    });
  }

  /** The rows a batch at a time, for a result that is too large to hold at once. */
  async *batches(): AsyncIterable<Rows> {
    const batches = await use(this, (session, query) => session.stream(query)[Symbol.asyncIterator]());
    try {
      for (;;) {
        const next = await fromCaller(currentHost().withSession(() => batches.next()));
        if (next.done) return;
        yield next.value;
      }
    } finally {
      await batches.return?.();
    }
  }

  /** Computes the rows once, and gives a frame over that copy. It lasts until the notebook ends. */
  cache(): Promise<DataFrame> {
    return use(this, async (session, query) => {
      const copy = await session.materialize(query);
      return new DataFrame(() => copy);
    });
  }

  /** Writes a Delta table in one atomic commit. The default mode is `overwrite`. */
  saveAsTable(name: string, options: SaveOptions = {}): Promise<TableWritten> {
    return use(this, async (session, query) => {
      const { saveTable } = await import("../../lakehouse/quality/save.js");
      return printingBriefly(await saveTable(session, query, name, options));
    });
  }

  /** Writes plain files into a folder, such as a volume. */
  saveAsFiles(path: string, options: WriteFilesOptions = {}): Promise<FilesWritten> {
    return use(this, async (session, query) => {
      const { writeFiles } = await import("../../lakehouse/files/write.js");
      return printingBriefly(await writeFiles(session, query, path, options));
    });
  }

  /** Names the frame for SQL, `%sql` cells included, until the notebook ends. */
  createOrReplaceTempView(name: string): Promise<void> {
    return use(this, async (session, query) => {
      await session.query(`CREATE OR REPLACE TEMPORARY VIEW ${quoteIdentifier(name)} AS\n${query}`);
    });
  }

  /** Waits for a statement such as `CREATE TABLE` or `MERGE` to finish. */
  run(): Promise<void> {
    return use(this, () => undefined);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "DataFrame (pass it to display() to see its rows)";
  }
}

export async function maybeQuery(frame: DataFrame, session: Session): Promise<string | undefined> {
  return sources.get(frame)?.(session);
}

export async function toQuery(frame: DataFrame, session: Session): Promise<string> {
  return (await maybeQuery(frame, session)) ?? "SELECT CAST(NULL AS STRING) AS result WHERE false";
}

function use<T>(
  frame: DataFrame,
  operation: (session: Session, query: string) => Promise<T> | T,
): Promise<T> {
  statements.get(frame)?.catch(() => undefined); // Its failure is now this operation's.
  return fromCaller(
    currentHost().withSession(async (session) => operation(session, await toQuery(frame, session))),
  );
}

async function fetchRows(session: Session, query: string): Promise<Rows> {
  const rows = await session.query(query);
  await notePersonalColumns(currentHost(), session, query);
  return rows;
}
