import { AssayError } from "../../error.js";
import type { Dialect } from "../dialect/dialect.js";
import type { Field } from "../records/fields.js";
import type { ColumnType } from "../options.js";
import type { ReadContext } from "../prepared.js";
import { maybeDateType, readDate } from "./dates.js";
import { chooseSeparator, type Evidence, maybeOrder } from "./locale.js";
import {
  hasFractions,
  isNumberType,
  isPlainNumber,
  looksNumeric,
  readNumber,
  separatorsShown,
  withoutOrnaments,
} from "./numbers.js";
import { hasAny, hasOnly, type Shapes, unite } from "./shapes.js";

export interface Conversion {
  type: ColumnType;
  /** SQL over the column's trimmed text. It is null for a value that does not fit. */
  sql: string;
}

export interface ColumnEvidence {
  field: Field;
  /** SQL for the column's trimmed text. */
  value: string;
  /** By file number. */
  files: Evidence[];
}

/** How a column's text becomes its values. There is nothing to do for one that stays text. */
export function maybeConversion(
  column: ColumnEvidence,
  context: ReadContext,
  dialect: Dialect,
): Conversion | undefined {
  const shapes = unite(column.files.map(({ own }) => own));
  const type = column.field.type ?? inferType(column, shapes, context);
  if (type === "string") return undefined;
  if (type === "boolean") return { type, sql: readBoolean(column.value) };
  if (isNumberType(type)) return { type, sql: convertNumbers(column, type, context, dialect) };
  return maybeDates(column, type === "date" ? "date" : "timestamp", shapes, context, dialect);
}

function inferType({ field, files }: ColumnEvidence, shapes: Shapes, { options }: ReadContext): ColumnType {
  const dateType = maybeDateType(shapes);
  if (dateType) return dateType;
  if (field.quoted) return "string";
  if (
    shapes.has("truthWord") &&
    hasOnly(shapes, "truthWord", "capitalNo", "zeroOrOne", "zeroOrOnePoint", "nullWord")
  )
    return "boolean";
  if (!looksNumeric(shapes) || files.some(({ own }) => separatorsShown(own).length > 1)) return "string";
  return files.some((file) => hasFractions(file.own, chooseSeparator(file, options).separator))
    ? "double"
    : "bigint";
}

function readBoolean(value: string): string {
  return `CASE WHEN lower(${value}) IN ('true', '1', '1.0', '1,0', 'yes', 'y', 't', 'wahr', 'vrai') THEN true
    WHEN lower(${value}) IN ('false', '0', '0.0', '0,0', 'no', 'n', 'f', 'falsch', 'faux') THEN false END`;
}

function convertNumbers(
  { field, value, files }: ColumnEvidence,
  type: ColumnType,
  context: ReadContext,
  dialect: Dialect,
): string {
  const isStated = (context.options.decimalSeparator ?? "auto") !== "auto";
  const readings = files.map((evidence) => {
    const { separator, doubt } = chooseSeparator(evidence, context.options);
    if (doubt)
      context.warn(
        `${evidence.file.source.name}: in "${field.name}", a number such as ${doubt}. ` +
          "If that is wrong, set the decimalSeparator option (--decimal-separator).",
      );
    if (isPlainNumber(evidence.own, type, separator)) return `TRY_CAST(${value} AS ${type})`;
    const text = evidence.own.has("accountingNegative") ? withoutOrnaments(value, dialect) : value;
    return readNumber(
      text,
      type,
      isStated ? [separator] : [separator, separator === "." ? "," : "."],
      dialect,
    );
  });
  return byFile(readings, type);
}

function maybeDates(
  { field, value, files }: ColumnEvidence,
  type: "date" | "timestamp",
  shapes: Shapes,
  { options, warn }: ReadContext,
  dialect: Dialect,
): Conversion | undefined {
  const { twoDigitYearStart = 1950 } = options;
  const readings: string[] = [];
  for (const evidence of files) {
    const order = maybeOrder(evidence, shapes, options);
    if (order) {
      readings.push(readDate(value, { type, shapes, order, twoDigitYearStart }, dialect));
      continue;
    }
    const cause = hasAny(evidence.own, "dayFirst")
      ? "some dates have the day first and others the month"
      : "day and month cannot be told apart, as in 01/02/2024";
    const problem = `${evidence.file.source.name}: in "${field.name}", ${cause}.`;
    const remedy = "Set the dateOrder option (--date-order, or a job's date_order) to dmy or mdy.";
    if (field.type) throw new AssayError(`${problem} ${remedy}`);
    warn(`${problem} The column was left as text. ${remedy}`);
    return undefined;
  }
  return { type, sql: byFile(readings, type) };
}

/** Files of one folder may come from different locales. */
function byFile(readings: string[], type: ColumnType): string {
  const [usual = `CAST(NULL AS ${type})`, ...others] = new Set(readings);
  const cases = others.map((reading) => {
    const numbers = readings.flatMap((each, file) => (each === reading ? [file] : []));
    return `WHEN _file IN (${numbers.join(", ")}) THEN ${reading}`;
  });
  return cases.length > 0 ? `CASE ${cases.join(" ")} ELSE ${usual} END` : usual;
}
