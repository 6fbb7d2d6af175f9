// Typed columns from a bronze `report`. Every field is parsed as text and then cast, so that `12.5` and
// `"12.5"` read alike, and a value that fits no type becomes null and is named instead of stopping the job.
import { type Fragment, sql } from "assay";

export type Fields = Record<string, "string" | "boolean" | "int" | "double">;

/** `from_json(report, …)`: a struct with the text of each field. */
export function parseReport(fields: Fields): Fragment {
  const schema = Object.keys(fields).map((name) => `${name} STRING`);
  return sql.fragment`from_json(report, ${schema.join(", ")})`;
}

/** One column a field, from the struct named `parsed`. */
export function typedColumns(fields: Fields): Fragment {
  return sql.join(
    Object.entries(fields).map(
      ([name, type]) => sql.fragment`${casts[type](sql.id("parsed", name))} AS ${sql.id(name)}`,
    ),
  );
}

/** The names of the fields that have text in `parsed` and no value in their column. Null if there are none. */
export function unreadableFields(fields: Fields): Fragment {
  const names = Object.keys(fields).filter((name) => fields[name] !== "string");
  const isLost = (name: string) =>
    sql.fragment`(${sql.id(name)} IS NULL AND ${sql.id("parsed", name)} <> '')`;
  const listed = names.map((name) => sql.fragment`IF(${isLost(name)}, ${`, ${name}`}, '')`);
  return sql.fragment`CASE WHEN ${sql.join(names.map(isLost), " OR ")} THEN substr(concat(${sql.join(listed)}), 3) END`;
}

/** NaN and infinity fail the comparison too. */
function number(text: Fragment): Fragment {
  return sql.fragment`CASE WHEN abs(try_cast(${text} AS DOUBLE)) < 1e11 THEN try_cast(${text} AS DOUBLE) END`;
}

const casts: Record<Fields[string], (text: Fragment) => Fragment> = {
  string: (text) => sql.fragment`nullif(${text}, '')`,
  // pandas writes a column of whole numbers or flags that has a gap as 1.0 and 0.0.
  boolean: (text) =>
    sql.fragment`CASE ${text} WHEN '1.0' THEN true WHEN '0.0' THEN false ELSE try_cast(${text} AS BOOLEAN) END`,
  int: (text) =>
    sql.fragment`CASE WHEN try_cast(${text} AS DOUBLE) % 1 = 0 THEN try_cast(try_cast(${text} AS DOUBLE) AS INT) END`,
  double: number,
};
