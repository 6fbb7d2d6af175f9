import { maskQuery } from "../../kernels/api/mask.js";
import { quoteName } from "../../kernels/api/literal.js";
import { toTextRows } from "../../kernels/display/table.js";
import { AssayError } from "../../lakehouse/error.js";
import { type Column, typeName } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import { didYouMean } from "../../lakehouse/suggest.js";

export interface DiffRequest {
  table: string;
  from: number;
  to: number;
  keys: string[];
  showPersonalData?: boolean;
}

/** What `bundle tables NAME --diff A..B -o json` prints. */
export interface TableDiff extends Omit<DiffRequest, "showPersonalData"> {
  added: number;
  removed: number;
  changed: number;
  unchanged: number;
  /** How many rows changed in each column that has any. */
  columns: { name: string; changed: number }[];
  addedColumns: string[];
  removedColumns: string[];
  /** The first rows of each kind, by key. Values are text. */
  sample: RowDiff[];
}

export interface RowDiff {
  change: "added" | "removed" | "changed";
  key: (string | null)[];
  /** For a changed row, the columns that differ. */
  values: { column: string; before: string | null; after: string | null }[];
}

const SAMPLE_ROWS = 10;

/** Compares two versions of a table in the engine, matching rows by key. */
export async function diffTable(
  session: Session,
  { showPersonalData = false, ...request }: DiffRequest,
): Promise<TableDiff> {
  const relation = (version: number) => `SELECT * FROM ${quoteName(request.table)} VERSION AS OF ${version}`;
  const [before, after] = [
    await session.describe(relation(request.from)),
    await session.describe(relation(request.to)),
  ];
  const shared = after.filter(({ name }) => before.some((column) => column.name === name));
  const keys = request.keys.map((key) => findKey(key, shared, request));
  for (const version of [request.from, request.to])
    await checkUnique(session, relation(version), keys, version);

  const compared = shared.filter(({ name }) => !keys.includes(name));
  const differs = compared.map((column) => toDifference(column, before));
  const pairs = `FROM (SELECT *, 1 AS __present FROM (${relation(request.from)}) AS t) AS a
    FULL JOIN (SELECT *, 1 AS __present FROM (${relation(request.to)}) AS t) AS b
    ON ${keys.map((key) => `${of("a", key)} IS NOT DISTINCT FROM ${of("b", key)}`).join(" AND ")}`;
  const kinds = {
    added: "a.__present IS NULL",
    removed: "b.__present IS NULL",
    changed: `a.__present = b.__present AND (${differs.join(" OR ") || "false"})`,
  };
  const conditions = [
    ...Object.values(kinds),
    "true",
    ...differs.map((differ) => `a.__present = b.__present AND ${differ}`),
  ];
  const counted = await session.query(
    `SELECT ${conditions.map((condition, i) => `count(CASE WHEN ${condition} THEN 1 END) AS n${i}`).join(", ")} ${pairs}`,
  );
  const [added = 0, removed = 0, changed = 0, total = 0, ...byColumn] = (counted.rows[0] ?? []).map(Number);

  const sample: RowDiff[] = [];
  for (const change of ["added", "removed", "changed"] as const) {
    const selected = [
      ...keys.map((key, i) => `coalesce(${of("b", key)}, ${of("a", key)}) AS k${i}`),
      ...(change === "changed" ? compared : []).map(
        ({ name }, i) =>
          `CASE WHEN ${differs[i] ?? ""} THEN 1 END AS d${i}, ${of("a", name)} AS a${i}, ${of("b", name)} AS b${i}`,
      ),
    ];
    const query = `SELECT ${selected.join(", ")} ${pairs} WHERE ${kinds[change]} ORDER BY ${keys.map((_, i) => `k${i}`).join(", ")} LIMIT ${SAMPLE_ROWS}`;
    const shown = await maskQuery(
      { personalColumns: new Set(), context: { showPersonalData } },
      session,
      query,
      false,
    );
    for (const row of toTextRows(await session.query(shown.query))) {
      const values = compared.flatMap(({ name }, i) => {
        const [isDifferent, before = null, after = null] = row.slice(keys.length + 3 * i);
        return isDifferent ? [{ column: name, before, after }] : [];
      });
      sample.push({ change, key: row.slice(0, keys.length), values });
    }
  }
  const onlyIn = (columns: Column[]) =>
    columns.map(({ name }) => name).filter((name) => !shared.some((column) => column.name === name));
  return {
    ...request,
    keys,
    added,
    removed,
    changed,
    unchanged: total - added - removed - changed,
    columns: compared
      .map(({ name }, i) => ({ name, changed: byColumn[i] ?? 0 }))
      .filter((column) => column.changed > 0),
    addedColumns: onlyIn(after),
    removedColumns: onlyIn(before),
    sample,
  };
}

function of(side: "a" | "b", column: string): string {
  return `${side}.${quoteIdentifier(column)}`;
}

function findKey(key: string, shared: Column[], { table, from, to }: Omit<DiffRequest, "keys">): string {
  const names = shared.map(({ name }) => name);
  const found = names.find((name) => name.toLowerCase() === key.toLowerCase());
  if (found !== undefined) return found;
  throw new AssayError(
    `"${key}" is not a column of ${table} in both version ${from} and version ${to}.${didYouMean(key, names)}`,
  );
}

async function checkUnique(
  session: Session,
  relation: string,
  keys: string[],
  version: number,
): Promise<void> {
  const list = keys.map(quoteIdentifier).join(", ");
  const { rows } = await session.query(
    `SELECT count(*) FROM (SELECT ${list} FROM (${relation}) AS t GROUP BY ${list} HAVING count(*) > 1) AS repeated`,
  );
  const repeated = Number(rows[0]?.[0]);
  if (repeated > 0)
    throw new AssayError(
      `${keys.join(", ")} is not unique in version ${version}: ${repeated} of its values stand in more than one row. Add a column to --key.`,
    );
}

/** A column whose type changed is compared as text, and so is one that holds a map, which Spark cannot compare. */
function toDifference({ name, type }: Column, before: Column[]): string {
  const earlier = before.find((column) => column.name === name)?.type ?? type;
  const asText = typeName(earlier) !== typeName(type) || typeName(type).includes("map<");
  const [a, b] = (["a", "b"] as const).map((side) =>
    asText ? `CAST(${of(side, name)} AS STRING)` : of(side, name),
  );
  return `(${a ?? ""} IS DISTINCT FROM ${b ?? ""})`;
}
