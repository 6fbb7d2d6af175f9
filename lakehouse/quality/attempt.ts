// What the hasty and the careful way to write a table share.
import type { ExpectationResult, TableWritten } from "../activity.js";
import type { Table } from "../catalog.js";
import type { Snapshot } from "../delta/snapshot.js";
import type { Load } from "../files/load.js";
import { originColumns } from "../files/records/fields.js";
import type { Column } from "../schema.js";
import type { Session, WriteOptions } from "../session.js";
import { quoteIdentifier } from "../sql/quote.js";
import type { Expectation } from "./expectation.js";
import { quarantine, type Rejects } from "./quarantine.js";

export interface Attempt {
  session: Session;
  query: string;
  /** As the caller named it. */
  name: string;
  table: Table;
  /** Both the keys that are taken and the files that are loaded are read from this one version. */
  snapshot: Snapshot | undefined;
  /** That of the snapshot's facts. */
  sequence: number;
  load: Load;
  options: WriteOptions;
  expectations: Expectation[];
  /** Whether the table's earlier rows go. */
  replaces: boolean;
}

export interface Outcome {
  /** The rows to write. Only `columns` are taken from it. */
  query: string;
  columns: Column[];
  rejects: Rejects;
  /** Gives the counts once it accepts the rows, which are in their files by then. A merge is not audited. */
  audit?: (written: string) => Promise<ExpectationResult[]>;
  results?: ExpectationResult[];
}

/** Whether a row's key must be absent from the table too. */
export function checksKeys({ options, expectations }: Attempt): boolean {
  return options.mode === "append" && expectations.some((each) => "unique" in each);
}

/** Whether an incremental read has found no new file. */
export function isIdle({ load }: Attempt): boolean {
  return load.isIncremental && load.entries.length === 0;
}

export function storedColumns(columns: Column[]): Column[] {
  return columns.filter(({ name }) => !originColumns.includes(name));
}

/** Commits the rows and the record of their files, and quarantines the rejects. */
export async function finish(
  attempt: Attempt,
  { query, columns, rejects, audit, results = [] }: Outcome,
): Promise<TableWritten> {
  const { session, name, table, sequence, load, options, expectations, replaces } = attempt;
  const hasQuarantine = load.readsFiles || expectations.some(({ onViolation }) => onViolation === "drop");
  const personal = Object.values(options.tags ?? {})
    .flat()
    .some((tag) => /^(personal|pii)$/i.test(tag));
  const record = () => hasQuarantine && quarantine(session, table, rejects, { replace: replaces, personal });
  // Once the commit marks a file as loaded it is never read again, so its rejects must be safe before that.
  const recordsFirst = load.isIncremental && !replaces && rejects.count > 0;

  const report: WriteOptions["report"] = {
    ...(hasQuarantine ? { quarantined: rejects.count } : {}),
    ...(results.length > 0 ? { expectations: results } : {}),
    ...(load.isIncremental ? { newFiles: load.entries.length } : {}),
  };
  // Facts, even none, make this write conflict with another that loaded the same files or keys meanwhile.
  const entries = [...(options.facts?.entries ?? []), ...load.entries];
  const facts =
    load.isIncremental || checksKeys(attempt)
      ? { after: options.facts?.after ?? sequence, entries }
      : options.facts;
  const beforeCommit = async (written: string) => {
    if (audit && expectations.length > 0) report.expectations = await audit(written);
    await load.checkUnchanged();
    if (recordsFirst) await record();
  };

  const names = storedColumns(columns).map((column) => quoteIdentifier(column.name));
  const rows =
    names.length < columns.length || results.length > 0
      ? `SELECT ${names.join(", ")} FROM (${query}\n) AS stored`
      : query;
  const isMerge = options.mode === "merge";
  if (isMerge) await beforeCommit(rows);
  const written = await session.write(rows, name, {
    ...options,
    facts,
    report,
    audit: isMerge ? undefined : beforeCommit,
  });
  load.isCommitted = true;
  if (!recordsFirst) await record();
  return written;
}
