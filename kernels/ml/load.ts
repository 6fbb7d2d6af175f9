// Brings a query's columns out of the engine as typed arrays. Text is coded by the engine, so no row ever becomes
// a JavaScript object.
import { AssayError } from "../../lakehouse/error.js";
import { maybeNamed } from "../../lakehouse/names.js";
import { type Column, column, isNumeric, isTemporal, typeName } from "../../lakehouse/schema.js";
import type { Connection } from "../../lakehouse/engine.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import { type Examples, type InputColumn, NO_LEVEL } from "../../ml/examples.js";
import { checkLearnable } from "../../ml/split.js";
import { countOf, formatCount } from "../display/count.js";

export interface Roles {
  label: string;
  features: string[];
  time?: string | undefined;
}

/** Text with more distinct values than this is an identifier or free text, and no category. */
const MAX_LEVELS = 10_000;

/** What to select for one typed array. */
interface Feed {
  values: Float32Array | Float64Array | Uint16Array | Uint8Array;
  expression: string;
  join?: string;
}

/** The query's tables are resolved already, so that each pass over it sees the same versions. */
export async function loadExamples(
  connection: Connection,
  query: string,
  roles: Roles,
): Promise<Examples & { times?: Float64Array }> {
  const source = `(\n${query}\n) AS source`;
  const available = await connection.describe(query);
  const find = (name: string) => findColumn(available, name);
  const [label, features] = [find(roles.label), roles.features.map(find)];
  const time = roles.time === undefined ? undefined : find(roles.time);
  const kinds = features.map(kindOf);

  const rows = await countLabelled(connection, source, label);
  const labels = new Uint8Array(rows);
  const feeds: Feed[] = [{ values: labels, expression: asNumber(label) }];
  const columns: InputColumn[] = [];
  for (const [i, feature] of features.entries()) {
    const { name } = feature;
    if (kinds[i] === "number") {
      const values = new Float32Array(rows);
      columns.push({ kind: "number", name, values });
      feeds.push({ values, expression: asNumber(feature) });
    } else {
      const [levels, values] = [await findLevels(connection, source, feature, rows), new Uint16Array(rows)];
      columns.push({ kind: "category", name, levels, values });
      feeds.push({ values, ...(await asCode(connection, feature, levels, `levels_${i}`)) });
    }
  }
  const times = time && new Float64Array(rows);
  if (times) feeds.push({ values: times, expression: asInstant(time) });
  await fill(connection, source, feeds, rows);
  return { rows, labels, columns, times };
}

export function findColumn(columns: Column[], name: string): Column {
  const found = maybeNamed(columns, name);
  if (found) return found;
  const names = columns.map((each) => each.name);
  throw new AssayError(
    `The frame has no column "${name}".${didYouMean(name, names) || ` It has ${names.join(", ")}.`}`,
  );
}

function kindOf({ name, type }: Column): InputColumn["kind"] {
  if (type === "string") return "category";
  if (type === "boolean" || type === "void" || isNumeric(type)) return "number";
  const advice = isTemporal(type)
    ? "Select a part of it, such as hour(…) or dayofweek(…)."
    : "Select a number or text from it.";
  throw new AssayError(
    `The feature "${name}" is of type ${typeName(type)}, which a model cannot take. ${advice}`,
  );
}

/** Checks the labels before any feature is read. */
async function countLabelled(connection: Connection, source: string, label: Column): Promise<number> {
  const subject = `The label "${label.name}"`;
  if (label.type !== "boolean" && !isNumeric(label.type)) {
    throw new AssayError(
      `${subject} is of type ${typeName(label.type)}. Select a boolean, such as ${label.name} = 'fraud', or 0 and 1.`,
    );
  }
  const { rows } = await connection.query(
    `SELECT ${asNumber(label)}, count(*) FROM ${source} GROUP BY 1 ORDER BY 1 LIMIT 4`,
  );
  const counts = new Map(rows.map(([value, count]) => [value as number | null, Number(count)]));
  for (const [value, count] of counts) {
    if (value === null)
      throw new AssayError(
        `${subject} is null in ${countOf(count, "row")}. Leave those out, or say what they are.`,
      );
    if (value !== 0 && value !== 1)
      throw new AssayError(`${subject} must be 0 or 1, and is ${value} in ${countOf(count, "row")}.`);
  }
  const positives = counts.get(1) ?? 0;
  const total = positives + (counts.get(0) ?? 0);
  checkLearnable(total, positives);
  return total;
}

/** Sorted here and not by the engine, so that a level has the same code on each. */
async function findLevels(
  connection: Connection,
  source: string,
  feature: Column,
  rowCount: number,
): Promise<string[]> {
  const id = idOf(feature);
  const { rows } = await connection.query(
    `SELECT DISTINCT ${id} FROM ${source} WHERE ${id} IS NOT NULL LIMIT ${MAX_LEVELS + 1}`,
  );
  if (rows.length > MAX_LEVELS || rows.length > rowCount * 0.9) {
    const count = rows.length > MAX_LEVELS ? `over ${formatCount(MAX_LEVELS)}` : formatCount(rows.length);
    throw new AssayError(
      `The feature "${feature.name}" has ${count} different texts in ${countOf(rowCount, "row")}, so it is an identifier ` +
        "and no category. Leave it out, group its values, or cast it if it holds numbers.",
    );
  }
  return rows.map(([level]) => level as string).sort();
}

async function asCode(
  connection: Connection,
  feature: Column,
  levels: string[],
  alias: string,
): Promise<Omit<Feed, "values">> {
  if (levels.length === 0) return { expression: String(NO_LEVEL) };
  const columns = [column("level", "string"), column("code", "integer")];
  const codes = await connection.values({ columns, rows: levels.map((level, code) => [level, code]) });
  return {
    expression: `coalesce(${alias}.code, ${NO_LEVEL})`,
    join: `LEFT JOIN (${codes}) AS ${alias} ON ${alias}.level = ${idOf(feature)}`,
  };
}

function idOf({ name }: Column): string {
  return `source.${quoteIdentifier(name)}`;
}

function asNumber(column: Column): string {
  return `CAST(${idOf(column)} AS DOUBLE)`;
}

function asInstant(time: Column): string {
  if (isTemporal(time.type)) return `unix_micros(CAST(${idOf(time)} AS TIMESTAMP))`;
  if (isNumeric(time.type)) return idOf(time);
  throw new AssayError(
    `The time "${time.name}" is of type ${typeName(time.type)}. Select a timestamp, a date or a number.`,
  );
}

async function fill(connection: Connection, source: string, feeds: Feed[], rows: number): Promise<void> {
  const selected = feeds.map(({ expression }, i) => `CAST(${expression} AS DOUBLE) AS c${i}`);
  const query = `SELECT ${selected.join(", ")} FROM ${source} ${feeds.map(({ join = "" }) => join).join(" ")}`;
  let filled = 0;
  for await (const batch of connection.streamNumbers?.(query) ?? streamByRows(connection, query)) {
    const start = filled;
    filled += batch[0]?.length ?? 0;
    if (filled > rows) break;
    batch.forEach((values, i) => feeds[i]?.values.set(values, start));
  }
  if (filled !== rows)
    throw new AssayError("The frame gives other rows each time that it is read. Call cache() on it first.");
}

async function* streamByRows(connection: Connection, query: string): AsyncIterable<Float64Array[]> {
  for await (const { columns, rows } of connection.stream(query)) {
    yield columns.map((_, i) => Float64Array.from(rows, (row) => (row[i] as number | null) ?? NaN));
  }
}
