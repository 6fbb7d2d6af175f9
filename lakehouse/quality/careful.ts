import type { ExpectationResult, TableWritten } from "../activity.js";
import { AssayError, formatPlace } from "../error.js";
import { rescuedColumn } from "../files/records/fields.js";
import { maybeNamed } from "../names.js";
import type { Column } from "../schema.js";
import { quoteIdentifier, quoteString } from "../sql/quote.js";
import { type Attempt, checksKeys, finish, isIdle, storedColumns } from "./attempt.js";
import { checkConditions, countJudged, firstDrop, judge, passed } from "./judge.js";
import { gatherRejects } from "./quarantine.js";

/** Runs the query once into a copy that holds each row's verdicts, and parts the rows from there. */
export async function saveCarefully(attempt: Attempt): Promise<TableWritten> {
  const { session, query, table, snapshot, load, options, expectations } = attempt;
  const columns = await session.describe(query).catch((error: unknown) => {
    // With no file to read, the query may name columns that are not known.
    if (isIdle(attempt)) return [];
    throw error;
  });
  if (isIdle(attempt) && snapshot)
    return {
      kind: "table_written",
      table: table.name,
      version: snapshot.version,
      operation: "WRITE",
      rows: 0,
      newFiles: 0,
    };
  if (isIdle(attempt) && storedColumns(columns).every(({ name }) => name === rescuedColumn))
    throw new AssayError(`There are no files to create ${table.name} from.`);
  // A merge has no step between its read and its commit, in which to check that the files have not changed.
  if (expectations.length === 0 && !(options.mode === "merge" && load.isIncremental))
    return finish(attempt, { query, columns, rejects: await gatherRejects(session, await load.rejects()) });

  await checkConditions(session, query, expectations);
  const existing =
    checksKeys(attempt) && snapshot ? await session.connection.scan(snapshot, snapshot.files) : undefined;
  const judged = await session.materialize(judge(query, columns, expectations, existing));
  try {
    const results = await countJudged(session, judged, expectations);
    await checkFailures(attempt, judged, columns, results);
    const reason = firstDrop(expectations);
    const hasDrops = results.some(({ onViolation, failed }) => onViolation === "drop" && failed > 0);
    const dropped = `SELECT ${originOf(columns)}, ${reason} AS reason FROM (${judged}) AS judged WHERE ${reason} IS NOT NULL`;
    const rejects = await gatherRejects(session, [...(await load.rejects()), ...(hasDrops ? [dropped] : [])]);
    const kept = hasDrops ? `SELECT * FROM (${judged}) AS judged WHERE ${reason} IS NULL` : judged;
    return await finish(attempt, { query: kept, columns, rejects, results });
  } finally {
    await session.connection.release(judged);
  }
}

async function checkFailures(
  { session, table }: Attempt,
  judged: string,
  columns: Column[],
  results: ExpectationResult[],
): Promise<void> {
  const index = results.findIndex(({ onViolation, failed }) => onViolation === "fail" && failed > 0);
  const result = results[index];
  if (!result) return;
  const failures = `SELECT ${originOf(columns)} FROM (${judged}) AS judged WHERE NOT ${passed(index)}`;
  const { rows } = await session.query(
    `SELECT source_file, line FROM (${failures}) AS failures ORDER BY 1, 2 LIMIT 1`,
  );
  const [file, line] = rows[0] ?? [];
  const place = typeof file === "string" && formatPlace({ file, line: line ? Number(line) : undefined });
  throw new AssayError(
    `${result.failed} of ${result.failed + result.passed} rows failed the expectation "${result.name}" ` +
      `(${result.condition}), so nothing was written to ${table.name}.${place ? ` The first is at ${place}.` : ""}`,
  );
}

/** Where a row came from, as `quarantine` has it. A row with no `_record` is written out as JSON. */
function originOf(columns: Column[]): string {
  const or = (name: string, otherwise: string) => (maybeNamed(columns, name) ? name : otherwise);
  const row = storedColumns(columns).map(({ name }) => `${quoteString(name)}, ${quoteIdentifier(name)}`);
  return `CAST(${or("_source_file", "NULL")} AS STRING) AS source_file, CAST(${or("_line", "NULL")} AS BIGINT) AS line,
    CAST(${or("_record", `to_json(named_struct(${row.join(", ")}))`)} AS STRING) AS record`;
}
