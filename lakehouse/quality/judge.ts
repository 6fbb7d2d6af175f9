// The SQL that holds rows to their expectations.
import type { ExpectationResult } from "../activity.js";
import { AssayError } from "../error.js";
import { checkChoices } from "../files/check-options.js";
import { maybeNamed } from "../names.js";
import type { Column } from "../schema.js";
import type { Session } from "../session.js";
import { quoteIdentifier, quoteString } from "../sql/quote.js";
import type { Expectation } from "./expectation.js";

export function checkExpectations(expectations: Expectation[]): void {
  const names = new Set<string>();
  for (const expectation of expectations) {
    checkChoices(expectation, {
      name: "any",
      condition: "any",
      unique: "any",
      onViolation: ["warn", "drop", "fail"],
    });
    const { name } = expectation;
    if (!name || names.has(name)) throw new AssayError("Each expectation needs a name of its own.");
    if ("condition" in expectation === "unique" in expectation)
      throw new AssayError(`The expectation "${name}" needs either a condition or unique columns.`);
    names.add(name);
  }
}

/** Finds the expectation whose SQL is wrong, so that the error can name it. */
export async function checkConditions(
  session: Session,
  query: string,
  expectations: Expectation[],
): Promise<void> {
  for (const expectation of expectations) {
    const sql = "unique" in expectation ? keyOf(expectation.unique) : `(${expectation.condition}\n) AND true`;
    await session.describe(`SELECT ${sql} FROM (${query}\n) AS written`).catch((cause: unknown) => {
      if (!(cause instanceof AssayError)) throw cause;
      throw new AssayError(`In the expectation "${expectation.name}": ${cause.message}`, { cause });
    });
  }
}

/** The column of a judged query that says whether a row passed expectation `i`. */
export function passed(i: number): string {
  return `__passed_${i}`;
}

/** The rows with their verdicts. `existing` holds the rows whose keys are taken already. */
export function judge(
  query: string,
  columns: Column[],
  expectations: Expectation[],
  existing?: string,
): string {
  const conditions = expectations.flatMap((each, i) =>
    "condition" in each ? [`${holds(each.condition)} AS ${passed(i)}`] : [],
  );
  let judged = `SELECT ${["*", ...conditions].join(", ")} FROM (${query}\n) AS written`;

  // A row that is dropped for another reason does not take its key from a sound one.
  const kept = expectations.flatMap((each, i) =>
    "condition" in each && each.onViolation === "drop" ? [passed(i)] : [],
  );
  const hasOrigin = maybeNamed(columns, "_source_file") && maybeNamed(columns, "_line");
  const sortable = columns.filter(({ type }) => typeof type === "string").map(({ name }) => name);
  const order = keyOf(hasOrigin ? ["_source_file", "_line"] : sortable);
  expectations.forEach((expectation, i) => {
    if (!("unique" in expectation)) return;
    const { unique, onViolation } = expectation;
    const isKept = `(${kept.join(" AND ") || "true"})`;
    const ids = unique.map(quoteIdentifier);
    const keys = ids.map((id, n) => `${id} AS __key_${n}`).join(", ");
    const on = ids.map((id, n) => `judged.${id} = __key_${n}`).join(" AND ");
    const taken = existing
      ? ` LEFT JOIN (SELECT DISTINCT ${keys} FROM (${existing}) AS existing) AS taken ON ${on}`
      : "";
    const groups = [...ids, ...(kept.length > 0 ? [isKept] : [])].join(", ");
    const isFirst = `row_number() OVER (PARTITION BY ${groups} ORDER BY ${order}) = 1${existing ? " AND __key_0 IS NULL" : ""}`;
    judged = `SELECT judged.*, NOT ${isKept} OR NOT (${allSet(unique)}) OR (${isFirst}) AS ${passed(i)} FROM (${judged}) AS judged${taken}`;
    if (onViolation === "drop") kept.push(passed(i));
  });
  return judged;
}

/** The name of the first expectation that drops a judged row, or null. */
export function firstDrop(expectations: Expectation[]): string {
  const cases = expectations.flatMap((each, i) =>
    each.onViolation === "drop" ? [`WHEN NOT ${passed(i)} THEN ${quoteString(each.name)}`] : [],
  );
  return cases.length > 0 ? `CASE ${cases.join(" ")} END` : "CAST(NULL AS STRING)";
}

export function countJudged(
  session: Session,
  judged: string,
  expectations: Expectation[],
): Promise<ExpectationResult[]> {
  return count(session, judged, expectations, (_, i) => `count_if(NOT ${passed(i)})`);
}

/** Counts without judging each row, which spares a sort. It is exact if no row is dropped or there already. */
export function countWritten(
  session: Session,
  written: string,
  expectations: Expectation[],
): Promise<ExpectationResult[]> {
  return count(session, written, expectations, (expectation) => {
    if ("condition" in expectation) return `count_if(NOT ${holds(expectation.condition)})`;
    const { unique } = expectation;
    const parts = unique.map((name, n) => `'k${n}', ${quoteIdentifier(name)}`).join(", ");
    const key =
      unique.length === 1 ? keyOf(unique) : `CASE WHEN ${allSet(unique)} THEN named_struct(${parts}) END`;
    return `count(${key}) - count(DISTINCT ${key})`;
  });
}

async function count(
  session: Session,
  query: string,
  expectations: Expectation[],
  failures: (expectation: Expectation, index: number) => string,
): Promise<ExpectationResult[]> {
  if (expectations.length === 0) return [];
  const { rows } = await session.query(
    `SELECT count(*), ${expectations.map(failures).join(", ")} FROM (${query}) AS written`,
  );
  const [total = 0, ...counts] = (rows[0] ?? []).map(Number);
  return expectations.map((expectation, i) => {
    const { name, onViolation = "warn" } = expectation;
    const condition =
      "condition" in expectation ? expectation.condition : `unique (${expectation.unique.join(", ")})`;
    const failed = counts[i] ?? 0;
    return { name, condition, onViolation, passed: total - failed, failed };
  });
}

function holds(condition: string): string {
  return `coalesce((${condition}\n), false)`;
}

function keyOf(names: string[]): string {
  return names.map(quoteIdentifier).join(", ");
}

function allSet(names: string[]): string {
  return names.map((name) => `${quoteIdentifier(name)} IS NOT NULL`).join(" AND ");
}
