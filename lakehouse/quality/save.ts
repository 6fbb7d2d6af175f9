import type { TableWritten } from "../activity.js";
import type { Table } from "../catalog.js";
import { ConflictError, retryConflicts } from "../delta/commit.js";
import { readFacts } from "../delta/facts.js";
import { maybeSnapshot, type Snapshot } from "../delta/snapshot.js";
import { AssayError, formatPlace, messageOf } from "../error.js";
import { checkChoices, type Choices } from "../files/check-options.js";
import { isDuckDb } from "../files/dialect/dialect.js";
import { originColumns } from "../files/records/fields.js";
import { Load } from "../files/load.js";
import { maybeNamed } from "../names.js";
import type { Column } from "../schema.js";
import type { Session, WriteOptions } from "../session.js";
import { quoteIdentifier, quoteString } from "../sql/quote.js";
import type { StatementOptions } from "../tables/write.js";
import type { Expectation } from "./expectation.js";
import {
  checkConditions,
  checkExpectations,
  countJudged,
  countWritten,
  firstFailure,
  judge,
  passed,
} from "./judge.js";
import { gatherRejects, quarantine, type Rejects } from "./quarantine.js";

export interface SaveOptions extends Omit<WriteOptions, "facts" | "report" | "audit" | "silent"> {
  expectations?: Expectation[];
}

/** What a live table's statement adds to the options. */
export type Declared = Pick<StatementOptions, "facts" | "columns">;

interface Save {
  session: Session;
  query: string;
  /** As the caller named it. */
  name: string;
  table: Table;
  /** Both the keys that are taken and the files that are loaded are read from this one version. */
  snapshot: Snapshot | undefined;
  load: Load;
  options: Omit<SaveOptions, "expectations"> & Declared;
  expectations: Expectation[];
  /** Whether the table's earlier rows go. */
  replaces: boolean;
  /** The table's facts, for a write that must be the only one of its kind since `snapshot`. */
  sequence: number;
}

const choices: Choices<SaveOptions> = {
  mode: "any",
  mergeKeys: "any",
  mergeSchema: "any",
  overwriteSchema: "any",
  replaceWhere: "any",
  partitionBy: "any",
  comment: "any",
  properties: "any",
  tags: "any",
  expectations: "any",
};

/** Writes a table, holds its rows to their expectations, and quarantines what is broken or dropped. */
export async function saveTable(
  session: Session,
  query: string,
  name: string,
  saveOptions: SaveOptions = {},
  declared: Declared = {},
): Promise<TableWritten> {
  checkChoices(saveOptions, choices);
  const { expectations = [], ...options } = { ...saveOptions, ...declared };
  checkExpectations(expectations);
  const table = session.table(name);
  const replaces = (options.mode ?? "overwrite") === "overwrite" && options.replaceWhere === undefined;
  const attempt = async () => {
    const snapshot = await maybeSnapshot(table);
    const { sequence, entries } = readFacts(snapshot);
    const load = new Load(session, replaces ? [] : entries);
    const save = { session, query, name, table, snapshot, load, options, expectations, replaces, sequence };
    const written = await load
      .during(async () => (await maybeSaveHastily(save)) ?? saveCarefully(save))
      .catch((error: unknown) => {
        // Only an append can be planned again without undoing what the other writer did.
        const isFinal = error instanceof ConflictError && options.mode !== "append";
        throw isFinal ? new AssayError(error.message, { cause: error }) : error;
      });
    await load.archive();
    return written;
  };
  return retryConflicts(attempt);
}

/**
 * Most writes have nothing to quarantine. This one bets on that: it writes the rows in a single pass, counts
 * violations in the finished Parquet files, and commits only if the bet was right.
 */
async function maybeSaveHastily(save: Save): Promise<TableWritten | undefined> {
  const { session, query, name, load, options, expectations, replaces } = save;
  const hasUnique = expectations.some((each) => "unique" in each);
  if (!isDuckDb(session.connection) || options.mode === "merge" || (hasUnique && !replaces)) return undefined;
  load.manner = "hasty";
  let stage = "writing" as "writing" | "auditing" | "committing";
  try {
    const columns = await session.describe(query);
    if (load.isIncremental || (await gatherRejects(session, await load.rejects())).count > 0)
      return undefined;
    const report: WriteOptions["report"] = quarantines(save) ? { quarantined: 0 } : {};
    const audit = async (written: string) => {
      stage = "auditing";
      const results = await countWritten(session, written, expectations);
      if (results.some(({ onViolation, failed }) => onViolation !== "warn" && failed > 0))
        throw new AssayError("A row failed.");
      if (results.length > 0) report.expectations = results;
      await load.checkUnchanged();
      stage = "committing";
    };
    const written = await session.write(storedColumns(query, columns), name, { ...options, audit, report });
    await record(save, await gatherRejects(session, []));
    return written;
  } catch (error) {
    const isLostBet =
      stage === "auditing" || (stage === "writing" && (load.hasGambled || load.isIncremental));
    if (isLostBet && !messageOf(error).includes("was interrupted")) return undefined;
    throw error;
  } finally {
    load.manner = "careful";
  }
}

async function saveCarefully(save: Save): Promise<TableWritten> {
  const { session, query, name, table, snapshot, load, options, expectations, replaces, sequence } = save;
  const isIdle = () => load.isIncremental && load.entries.length === 0;
  const columns = await session.describe(query).catch((error: unknown) => {
    // With no file to read, the query may name columns that are not known.
    if (isIdle()) return undefined;
    throw error;
  });
  if (!columns || (isIdle() && snapshot)) {
    if (!snapshot) throw new AssayError(`There are no files to create ${table.name} from.`);
    return {
      kind: "table_written",
      table: table.name,
      version: snapshot.version,
      operation: "WRITE",
      rows: 0,
      newFiles: 0,
    };
  }
  await checkConditions(session, query, expectations);

  const checksKeys = options.mode === "append" && expectations.some((each) => "unique" in each);
  const existing =
    checksKeys && snapshot ? await session.connection.scan(snapshot, snapshot.files) : undefined;
  // An incremental load is copied too, so that its files can be checked between the read and the commit.
  const isCopied = expectations.length > 0 || load.isIncremental;
  const judged = isCopied ? await session.materialize(judge(query, columns, expectations, existing)) : query;
  const results = await countJudged(session, judged, expectations);
  await checkFailures(save, judged, columns, results);
  const reason = firstFailure(expectations, "drop");
  const hasDrops = results.some(({ onViolation, failed }) => onViolation === "drop" && failed > 0);
  const dropped = hasDrops
    ? [
        `SELECT ${originOf(columns)}, ${reason} AS reason FROM (${judged}) AS judged WHERE ${reason} IS NOT NULL`,
      ]
    : [];
  const rejects = await gatherRejects(session, [...(await load.rejects()), ...dropped]);
  await load.checkUnchanged();

  const kept = hasDrops ? `SELECT * FROM (${judged}) AS judged WHERE ${reason} IS NULL` : judged;
  const report = {
    ...(quarantines(save) ? { quarantined: rejects.count } : {}),
    ...(results.length > 0 ? { expectations: results } : {}),
    ...(load.isIncremental ? { newFiles: load.entries.length } : {}),
  };
  const facts = load.isIncremental || checksKeys ? { after: sequence, entries: load.entries } : options.facts;
  // Once the commit marks a file as loaded it is never read again, so its rejects must be safe before that.
  const isFinal = load.isIncremental && !replaces;
  if (isFinal) await record(save, rejects);
  const written = await session.write(storedColumns(kept, columns, isCopied), name, {
    ...options,
    facts,
    report,
  });
  if (!isFinal) await record(save, rejects);
  return written;
}

async function checkFailures(
  { session, table }: Save,
  judged: string,
  columns: Column[],
  results: NonNullable<TableWritten["expectations"]>,
): Promise<void> {
  const index = results.findIndex(({ onViolation, failed }) => onViolation === "fail" && failed > 0);
  const result = results[index];
  if (!result) return;
  const { rows } = await session.query(
    `SELECT source_file, line FROM (SELECT ${originOf(columns)} FROM (${judged}) AS judged WHERE NOT ${passed(index)}) AS failed ORDER BY 1, 2 LIMIT 1`,
  );
  const [file, line] = rows[0] ?? [];
  const place =
    typeof file === "string"
      ? ` The first is at ${formatPlace({ file, line: line ? Number(line) : undefined })}.`
      : "";
  throw new AssayError(
    `${result.failed} of ${result.failed + result.passed} rows failed the expectation "${result.name}" ` +
      `(${result.condition}), so nothing was written to ${table.name}.${place}`,
  );
}

function quarantines({ load, expectations }: Save): boolean {
  return load.readsFiles || expectations.some(({ onViolation }) => onViolation === "drop");
}

async function record(save: Save, rejects: Rejects): Promise<void> {
  const { session, table, options, replaces } = save;
  const personal = Object.values(options.tags ?? {})
    .flat()
    .some((tag) => /^(personal|pii)$/i.test(tag));
  if (quarantines(save)) await quarantine(session, table, rejects, { replace: replaces, personal });
}

function storedColumns(query: string, columns: Column[], hasVerdicts = false): string {
  const stored = columns.filter(({ name }) => !originColumns.includes(name));
  if (stored.length === columns.length && !hasVerdicts) return query;
  return `SELECT ${stored.map(({ name }) => quoteIdentifier(name)).join(", ")} FROM (${query}\n) AS stored`;
}

/** Where a row came from, as `quarantine` has it. A row with no `_record` is written out as JSON. */
function originOf(columns: Column[]): string {
  const or = (name: string, otherwise: string) => (maybeNamed(columns, name) ? name : otherwise);
  const stored = columns.filter(({ name }) => !originColumns.includes(name));
  const row = stored.map(({ name }) => `${quoteString(name)}, ${quoteIdentifier(name)}`).join(", ");
  return `CAST(${or("_source_file", "NULL")} AS STRING) AS source_file, CAST(${or("_line", "NULL")} AS BIGINT) AS line,
    CAST(${or("_record", `to_json(named_struct(${row}))`)} AS STRING) AS record`;
}
