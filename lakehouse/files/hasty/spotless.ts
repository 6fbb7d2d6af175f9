// A hasty query takes the engine through the files once. It checks each record as it goes, and stops with an error at
// the first that is not spotless, so it gives the same table as a careful read or none at all.
import type { Dialect } from "../dialect/dialect.js";
import type { ColumnType } from "../options.js";
import { patternOf, type Shapes } from "../types/shapes.js";

const GIVING_UP = "The files need a careful read.";

interface Guarded {
  /** A query with `_file`, `_problem` and `_record`. */
  records: string;
  checks: string[];
  outputs: [sql: string, name: string][];
  /** SQL for `_source_file`, if the read gives its origin. */
  fileName: string | undefined;
}

export function guard(dialect: Dialect, { records, checks, outputs, fileName }: Guarded): string {
  const isSpotless = ["_problem IS NULL", ...checks].join(" AND ");
  const verdict = `CASE WHEN ${isSpotless} THEN true WHEN _problem = '' THEN false ELSE ${dialect.fail(GIVING_UP)} END`;
  // Each column depends on the verdict, so that no filter of the caller's can hide a record from the checks.
  const selected = outputs.map(
    ([sql, name]) => `CASE WHEN _sound THEN ${sql} END AS ${dialect.identifier(name)}`,
  );
  if (fileName) selected.push(`${fileName} AS _source_file, ${noLine(dialect)} AS _line, _record`);
  return `SELECT ${selected.join(", ")} FROM (SELECT *, ${verdict} AS _sound FROM (${records})) WHERE _sound`;
}

/** Numbering the records slows a scan, and few queries use the number. One that does gives up. */
export function noLine(dialect: Dialect): string {
  return `CAST(${dialect.fail(GIVING_UP)} AS BIGINT)`;
}

const shapes = {
  boolean: ["truthWord"],
  int: ["zeroOrOne", "integer"],
  bigint: ["zeroOrOne", "integer"],
  double: ["zeroOrOne", "integer", "zeroOrOnePoint", "pointOrThousands", "point"],
  date: ["isoDate"],
  timestamp: ["isoDate", "isoTimestamp"],
} as const;

/** The spellings of a type that mean the same in any file with commas or JSON, and that a bare cast reads. */
export function maybeSpotless(type: ColumnType, sampled?: Shapes) {
  const bare = Object.entries(shapes).find(([name]) => name === type.replace(/^decimal.*/, "double"))?.[1];
  // A conversion that was planned from a sample with offsets reads offsets.
  const zoned = type === "timestamp" && sampled?.has("isoZoned") ? (["isoZoned"] as const) : [];
  const allowed = bare && [...bare, ...zoned];
  return allowed && { shapes: allowed, pattern: patternOf(...allowed) };
}
