// Plans a write for any engine: the table's next definition, and the rows made to fit it.
import type { TableWritten } from "../activity.js";
import type { Table } from "../catalog.js";
import { columnsOf } from "../delta/actions.js";
import { ConflictError } from "../delta/commit.js";
import { discardFacts, sequenceOf, stageFacts } from "../delta/facts.js";
import { maybeSnapshot, type Snapshot } from "../delta/snapshot.js";
import type { Target } from "../engine.js";
import { AssayError } from "../error.js";
import { findOrigins, toLineage } from "../lineage/sources.js";
import { maybeNamed, sameName } from "../names.js";
import { resolveQuery, scopeOf } from "../resolve.js";
import type { Column } from "../schema.js";
import type { Session } from "../session.js";
import { quoteIdentifier } from "../sql/quote.js";
import { parseQuery } from "../sql/statements.js";
import { didYouMean } from "../suggest.js";
import { withTags } from "../tags.js";
import type { Json } from "../values.js";
import { maybeStoredView } from "../views.js";
import { applyChange } from "./change.js";
import type { Change, Changed, Merge, Write } from "./changes.js";
import { conform, fitColumns, type Incoming } from "./conform.js";
import { checkColumns, defineMetadata, type Definition, findColumn, targetOf } from "./definition.js";

export interface WriteOptions extends Definition {
  /** The default is `overwrite`. `merge` updates the rows whose `mergeKeys` match and inserts the others. */
  mode?: "overwrite" | "append" | "merge";
  mergeKeys?: string[];
  /** Adds the columns that the table lacks. */
  mergeSchema?: boolean;
  /** Lets an overwrite replace the table's columns and partitions. */
  overwriteSchema?: boolean;
  /** Limits an overwrite to the rows for which this SQL holds. Every new row must satisfy it. */
  replaceWhere?: string;
  facts?: NewFacts;
  /** Added to the activity that reports the write. */
  report?: Pick<TableWritten, "quarantined" | "expectations" | "newFiles">;
  /** Reports no activity. */
  silent?: boolean;
  audit?: Write["audit"];
}

/** Entries to commit with the rows. An overwrite drops earlier ones, and other modes add to them. */
export interface NewFacts {
  /** The `sequence` that `session.facts` gave. If another writer has moved it on, the write is a `ConflictError`. */
  after: number;
  entries: Json[];
}

/** What a statement can ask of a write beyond `WriteOptions`. */
export interface StatementOptions extends WriteOptions {
  operation?: string;
  /** The table's columns, where the statement declares them. */
  columns?: Column[];
  /** Fails unless the write creates the table. */
  mustCreate?: boolean;
  /** Casts the values to the types of the table's columns, as `INSERT` does. */
  casts?: boolean;
}

const modes = ["overwrite", "append", "merge"];

export async function writeTable(
  session: Session,
  query: string,
  table: Table,
  options: StatementOptions,
): Promise<TableWritten> {
  checkOptions(options);
  const { mode = "overwrite", replaceWhere, operation = "WRITE" } = options;
  const snapshot = await maybeSnapshot(table);
  if (snapshot && options.mustCreate)
    throw new AssayError(
      `The table ${table.name} already exists. Use CREATE OR REPLACE TABLE to replace it.`,
    );
  if (!snapshot && !table.name.includes("`") && maybeStoredView(session.catalog, table.name))
    throw new AssayError(`${table.name} is a view, so it cannot be written to.`);

  const scope = scopeOf(session);
  const { sql, snapshots } = await resolveQuery(session, parseQuery(query), scope);
  const read = snapshots.get(table.location);
  const given = await session.connection.describe(sql);
  const names = given.map(({ name }) => name);
  const origins = await findOrigins(session, query, names, scope);
  // A copy of personal data is personal data.
  const inherit = (each: Column, i: number) =>
    origins[i]?.personal && origins[i].isCopy ? withTags(each, ["personal"]) : each;
  const incoming = { sql, columns: given.map(inherit) };
  const target = await planTarget(session, table, read ?? snapshot, incoming, options);
  const columns = columnsOf(target.metadata);
  const rows = conform(incoming, columns);
  const change: Change =
    mode === "merge" && snapshot
      ? mergeByKeys(
          table,
          rows,
          columns.filter(({ name }) => maybeNamed(incoming.columns, name)),
          options.mergeKeys ?? [],
        )
      : {
          kind: "write",
          query: rows,
          mode: mode === "overwrite" ? mode : "append",
          replaceWhere,
          readsTarget: !!read || mode === "merge",
          operation,
          audit: options.audit,
        };
  const changed = await changeWithFacts(session, target, change, options.facts);
  const lineage = toLineage(names, origins);
  const reporter = options.silent ? { report: () => undefined } : session;
  return reportChange(reporter, table, change.kind === "merge" ? "MERGE" : operation, changed, {
    ...(lineage && { columns: lineage }),
    ...options.report,
  });
}

export function reportChange(
  session: Pick<Session, "report">,
  table: Table,
  operation: string,
  { version, inserted, updated, deleted }: Changed,
  details: Partial<TableWritten> = {},
): TableWritten {
  const rows = inserted + updated + deleted;
  const written: TableWritten = {
    kind: "table_written",
    table: table.name,
    version,
    operation,
    rows,
    ...details,
  };
  session.report(written);
  return written;
}

function checkOptions({
  mode = "overwrite",
  mergeKeys = [],
  overwriteSchema,
  replaceWhere,
}: WriteOptions): void {
  if (!modes.includes(mode))
    throw new AssayError(
      `There is no write mode "${mode}".${didYouMean(mode, modes) || " Use overwrite, append or merge."}`,
    );
  if ((mode === "merge") !== mergeKeys.length > 0)
    throw new AssayError('mode: "merge" and mergeKeys, the columns that identify a row, go together.');
  if (mode !== "overwrite" && (overwriteSchema || replaceWhere !== undefined))
    throw new AssayError(`${overwriteSchema ? "overwriteSchema" : "replaceWhere"} needs mode: "overwrite".`);
  if (overwriteSchema && replaceWhere !== undefined)
    throw new AssayError("overwriteSchema replaces the whole table, so it cannot go with replaceWhere.");
}

async function planTarget(
  { connection }: Session,
  table: Table,
  snapshot: Snapshot | undefined,
  incoming: Incoming,
  options: StatementOptions,
): Promise<Target> {
  for (const key of options.mergeKeys ?? []) findColumn(table, incoming.columns, key);
  if (!snapshot || options.overwriteSchema) {
    const definition = { ...options, partitionBy: options.partitionBy ?? [] };
    return targetOf(
      table,
      snapshot,
      defineMetadata(table, options.columns ?? incoming.columns, definition, snapshot?.metadata),
    );
  }
  checkColumns(
    table,
    incoming.columns.map((each) => ({ ...each, type: "string" })),
  );
  const current = snapshot.metadata.partitionColumns;
  if (options.partitionBy && !sameName(options.partitionBy.join(), current.join())) {
    throw new AssayError(
      `${table.name} is partitioned by ${current.join(", ") || "nothing"}, not by ${options.partitionBy.join(", ") || "nothing"}. ` +
        "To change that, overwrite it with overwriteSchema: true.",
    );
  }
  const columns = await fitColumns(connection, table, snapshot.columns, incoming, options);
  return targetOf(table, snapshot, defineMetadata(table, columns, options, snapshot.metadata));
}

function mergeByKeys(table: Table, source: string, columns: Column[], keys: string[]): Merge {
  const names = keys.map((key) => quoteIdentifier(findColumn(table, columns, key).name));
  const set = new Map(columns.map(({ name }) => [name, `incoming.${quoteIdentifier(name)}`]));
  return {
    kind: "merge",
    alias: "existing",
    source,
    sourceAlias: "incoming",
    on: names.map((name) => `existing.${name} <=> incoming.${name}`).join(" AND "),
    clauses: [
      { when: "matched", set },
      { when: "not matched", set },
    ],
  };
}

async function changeWithFacts(
  { connection }: Session,
  target: Target,
  change: Change,
  facts?: NewFacts,
): Promise<Changed> {
  const { table, snapshot } = target;
  const current = sequenceOf(snapshot);
  const replaces =
    change.kind === "write" && change.mode === "overwrite" && change.replaceWhere === undefined;
  if (!facts && !(replaces && current > 0)) return applyChange(connection, target, change);
  if (facts && !replaces && facts.after !== current)
    throw new ConflictError(
      `Another writer loaded data into ${table.name} meanwhile. Nothing was changed: run it again.`,
    );
  const txn = await stageFacts(table, current, replaces ? 0 : current, facts?.entries ?? []);
  try {
    return await applyChange(connection, { ...target, txn }, change);
  } catch (error) {
    if (error instanceof ConflictError) await discardFacts(table, txn);
    throw error;
  }
}
