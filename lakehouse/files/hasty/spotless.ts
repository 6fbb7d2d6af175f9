// A hasty query takes DuckDB through the files once. It checks each record as it goes, and stops with an error at
// the first that is not spotless, so it gives the same table as a careful read or none at all.
import type { ColumnType } from "../options.js";
import { patternOf, type Shapes } from "../types/shapes.js";

/** Fails a query if it is ever evaluated. Being volatile, it also keeps the caller's filters above the checks. */
export const giveUp = "error('The files need a careful read.')";

/** Numbering the records would make a scan single-threaded. Only a query that uses this gives up. */
export const noLine = `CAST(${giveUp} AS BIGINT)`;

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
