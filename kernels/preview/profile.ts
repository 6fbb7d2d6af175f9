import type { Session } from "../../lakehouse/session.js";
import { toText } from "../../lakehouse/values.js";
import type { Field, Selection } from "./selection.js";
import type { ColumnProfile } from "./view.js";

const BINS = 16;
const TOP_VALUES = 3;
const TOP_VALUE_LENGTH = 100;

/** A column's nulls, with a histogram or its most common values. A masked column gives its nulls alone. */
export async function profileColumn(
  session: Session,
  selection: Selection,
  position: number,
): Promise<ColumnProfile> {
  const field = selection.field(position);
  const { rows } = await session.query(`SELECT count(*), count(${field.sql}) ${selection.from()}`);
  const [total = 0, present = 0] = (rows[0] ?? []).map(Number);
  const counts = { rows: total, nulls: total - present };
  if (present === 0 || selection.result.masked.includes(field.name) || field.kind === "nested") return counts;
  const measurable = field.kind === "number" || field.kind === "time";
  const histogram = measurable ? await maybeHistogram(session, selection, field) : undefined;
  return histogram ? { ...counts, histogram } : { ...counts, top: await findTop(session, selection, field) };
}

/** A number or a time as a double. */
export function magnitude({ sql, kind }: Field): string {
  return `CAST(${kind === "time" ? `unix_timestamp(CAST(${sql} AS TIMESTAMP))` : sql} AS DOUBLE)`;
}

/** Leaves out nulls, infinities and NaN, which both engines order above every number. */
export function isFinite(field: Field): string {
  const floats = field.type === "double" || field.type === "float";
  return floats ? `abs(${field.sql}) < CAST('Infinity' AS DOUBLE)` : `${field.sql} IS NOT NULL`;
}

async function maybeHistogram(session: Session, selection: Selection, field: Field) {
  const [x, from] = [magnitude(field), selection.from([isFinite(field)])];
  const range = await session.query(
    `SELECT min(${field.sql}), max(${field.sql}), min(${x}), max(${x}) ${from}`,
  );
  const [min = null, max = null, low, high] = range.rows[0] ?? [];
  const span = Number(high) - Number(low);
  if (min === null || max === null || span === 0 || span === Infinity) return undefined;

  // A few whole numbers get a bin each. Sixteen bins would draw gaps that are not in the data.
  const bins = field.type.endsWith("int") ? Math.min(BINS, span + 1) : BINS;
  const bin = `least(floor((${x} - (${Number(low).toExponential()})) / ${span.toExponential()} * ${bins}), ${bins - 1})`;
  const { rows } = await session.query(`SELECT ${bin}, count(*) ${from} GROUP BY 1`);
  const counts = new Array<number>(bins).fill(0);
  for (const [index, count] of rows) counts[Number(index)] = Number(count);
  const type = range.columns[0]?.type ?? "string";
  return { min: toText(min, type), max: toText(max, type), counts };
}

async function findTop(session: Session, selection: Selection, { sql }: Field) {
  const groups = `SELECT ${sql} AS v, count(*) AS n ${selection.from([`${sql} IS NOT NULL`])} GROUP BY 1`;
  const { columns, rows } = await session.query(
    `SELECT v, n, count(*) OVER () FROM (${groups}) AS counted ORDER BY n DESC, v LIMIT ${TOP_VALUES}`,
  );
  const values = rows.map(([value, count]) => ({
    value: toText(value ?? "", columns[0]?.type ?? "string").slice(0, TOP_VALUE_LENGTH),
    count: Number(count),
  }));
  return { distinct: Number(rows[0]?.[2]), values };
}
