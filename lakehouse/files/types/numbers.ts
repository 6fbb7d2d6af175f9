import type { Dialect } from "../dialect/dialect.js";
import type { ColumnType } from "../options.js";
import { gaps, hasAny, hasOnly, type Shape, type Shapes } from "./shapes.js";

export type Separator = "." | ",";

const integers: Shape[] = ["zeroOrOne", "integer"];
const pointed: Shape[] = ["zeroOrOnePoint", "point", "groupedPoint"];
const plain: Shape[] = [...integers, "zeroOrOnePoint", "point", "pointOrThousands"];
const numbers: Shape[] = [...plain, "groupedPoint", "groupedByCommas", "comma", "commaOrThousands"];

export function isNumberType(type: ColumnType): boolean {
  return /^(int|bigint|double|decimal)/.test(type);
}

/** Alone, `555 123 456`, `10.100.200.201` and `(1)` need not be numbers, so they need one beside them. */
export function looksNumeric(shapes: Shapes): boolean {
  return (
    hasAny(shapes, ...numbers) &&
    hasOnly(shapes, ...numbers, "groupedByPoints", "groupedByGaps", "accountingNegative", "nullWord")
  );
}

/** The decimal separators that these values show beyond doubt. */
export function separatorsShown(shapes: Shapes): Separator[] {
  const point = hasAny(shapes, ...pointed, "groupedByCommas");
  const comma = hasAny(shapes, "comma", "groupedByPoints");
  return [...(point ? (["."] as const) : []), ...(comma ? ([","] as const) : [])];
}

export function hasFractions(shapes: Shapes, separator: Separator): boolean {
  return hasAny(
    shapes,
    ...pointed,
    "comma",
    "accountingNegative",
    separator === "." ? "pointOrThousands" : "commaOrThousands",
  );
}

/** Whether a bare cast is sure to read every value, and to read it right. */
export function isPlainNumber(shapes: Shapes, type: ColumnType, separator: Separator): boolean {
  const isWhole = type.endsWith("int") || separator === ",";
  return hasOnly(shapes, ...(isWhole ? integers : plain));
}

/** Drops a currency sign, and writes `(5)`, `5-` and `−5` as `-5`. */
export function withoutOrnaments(value: string, { matches, remove }: Dialect): string {
  const bare = remove(value, String.raw`[ \x{a0}]?(?:[$€£¥₹]|USD|EUR|GBP|CHF)[ \x{a0}]?`);
  const isNegative = matches(bare, String.raw`\([^()]*\)|−.*|[^-]*\d-`);
  const isBare = matches(value, String.raw`-?[\d.,]*`);
  return `CASE WHEN ${isBare} THEN ${value} WHEN ${isNegative} THEN '-' || ${remove(bare, String.raw`^[(−]|[)-]$`)} ELSE ${bare} END`;
}

/** SQL that reads a number. The first of `separators` settles `1,234`, and the rest may still read `1,5`. */
export function readNumber(
  value: string,
  type: ColumnType,
  separators: Separator[],
  dialect: Dialect,
): string {
  const readings = separators.map((separator) => {
    const groups = `[${separator === "." ? "," : "."}${gaps}]`;
    const whole = String.raw`(?:\d+|[1-9]\d{0,2}(?:${groups}\d\d)*(?:${groups}\d{3})+)`;
    const mark = `[${separator}]`;
    const body = type.endsWith("int")
      ? `${whole}(?:${mark}0*)?`
      : String.raw`(?:${whole}(?:${mark}\d*)?|${mark}\d+)(?:[eE][-+]?\d{1,3})?`;
    const digits = `replace(${dialect.remove(value, groups)}, ',', '.')`;
    const text = type.endsWith("int") ? dialect.remove(digits, "[.]0*$") : digits;
    return `WHEN ${dialect.matches(value, `[-+]?${body}`)} THEN ${text}`;
  });
  // `1.234` that is not an integer with a decimal point must not get a second chance as 1234.
  const [first = "."] = separators;
  const settled = dialect.matches(value, String.raw`[-+]?\d+[${first}]\d+`);
  const [preferred = "", ...others] = readings;
  return `TRY_CAST(CASE ${preferred} WHEN ${settled} THEN NULL ${others.join(" ")} END AS ${type})`;
}
