// The ways in which a value can be spelled. One pass over a file finds those that each column has, and its
// type and conversion follow from that set.
import type { Dialect } from "../dialect/dialect.js";

/** Spaces of three widths, and Swiss apostrophes. */
export const gaps = " \u00a0\u202f'’";
/** A longer run of digits is a card number or the like, and a double would not hold it. */
const whole = String.raw`(?:0|[1-9]\d{0,14})`;
const lead = String.raw`[-+]?[1-9]\d{0,2}`;
const exponent = String.raw`[eE][-+]?\d{1,3}`;

export const clock = String.raw`(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)?(?i:[${gaps}]?([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?([-+]\d\d(?::?\d\d)?)?`;
const time = `(?:(?:T|,? +| at )${clock})?`;
const year = String.raw`(\d{4}|\d\d)`;
const overTwelve = String.raw`(?:1[3-9]|2\d|3[01])`;
const upToTwelve = "(?:0?[1-9]|1[0-2])";
const weekday = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
const day = String.raw`(\d\d?)(?:st|nd|rd|th)?`;
const month = String.raw`(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?`;
const sameTwice = Array.from({ length: 12 }, (_, i) => `0?${i + 1}[/-]0?${i + 1}`).join("|");
const isoDate = String.raw`\d{4}-\d\d-\d\d`;
const isoTime = String.raw`${isoDate}[T ]\d\d:\d\d:\d\d(?:\.\d{1,9})?`;

/** Dates with their three parts as groups, in the order of each name. */
export const dateForms = {
  yearMonthDay: String.raw`(\d{4})[/.-](\d\d?)[/.-](\d\d?)${time}`,
  numeric: String.raw`(\d\d?)[/.-](\d\d?)[/.-]${year}${time}`,
  dayMonthYear: `(?i:${weekday}${day}[ ./-]+${month}[ ,/-]+${year})${time}`,
  monthDayYear: `(?i:${weekday}${month}[ /-]+${day}[ ,/-]+${year})${time}`,
};

/** The first that matches is a value's shape. */
const patterns = {
  zeroOrOne: "[01]",
  integer: `-?${whole}`,
  zeroOrOnePoint: String.raw`[01]\.0`,
  pointOrThousands: String.raw`${lead}\.\d{3}`,
  point: String.raw`[-+]?(?:${whole}?\.\d+(?:${exponent})?|[1-9]${exponent})`,
  isoDate,
  isoTimestamp: `${isoTime}Z?`,
  isoZoned: String.raw`${isoTime}[-+]\d\d:\d\d`,
  code: String.raw`[-+]?\d+`,
  commaOrThousands: String.raw`${lead},\d{3}`,
  comma: String.raw`[-+]?${whole},\d+(?:${exponent})?|${lead}(?:[.${gaps}]\d{3}){1,4},\d+`,
  groupedPoint: String.raw`${lead}(?:,\d\d)*(?:[,${gaps}]\d{3}){1,4}\.\d+`,
  groupedByCommas: String.raw`${lead}(?:,\d\d)*(?:,\d{3}){1,4}`,
  groupedByPoints: String.raw`${lead}(?:\.\d{3}){1,4}`,
  groupedByGaps: String.raw`${lead}(?:[${gaps}]\d{3}){1,4}`,
  accountingNegative: String.raw`\(\d[\d.,]{0,18}\)|−\d[\d.,]{0,18}|\d[\d.,]{0,18}-`,
  // Alone in a column, this is Norway.
  capitalNo: "NO",
  truthWord: "(?i:true|false|yes|no)",
  nullWord: String.raw`(?i:null|none|nan|-?inf(?:inity)?|#?n/?a|\\N|-|#div/0!|#value!|#ref!)`,
  yearFirst: dateForms.yearMonthDay,
  dayFirst: String.raw`(?:${overTwelve}[/-]\d\d?[/-]${year}|\d\d?\.${upToTwelve}\.\d{4}|\d\d\.(?:0\d|1[0-2])\.\d\d)${time}`,
  monthFirst: String.raw`${upToTwelve}(?:[/-]${overTwelve}[/-]${year}|\.${overTwelve}\.\d{4})${time}`,
  dayIsMonth: `(?:${sameTwice})[/-]${year}${time}`,
  eitherFirst: `${upToTwelve}[/-]${upToTwelve}[/-]${year}${time}`,
  namedMonth: `${dateForms.dayMonthYear}|${dateForms.monthDayYear}`,
};

/** Patterns for part or all of a shape that nothing of an earlier shape matches, so they can be tried first. */
const unmistakable = {
  zeroOrOne: patterns.zeroOrOne,
  point: String.raw`-?${whole}\.(?:\d\d|\d{4,})`,
  isoDate: patterns.isoDate,
  isoTimestamp: patterns.isoTimestamp,
};

/** `clock` comes with a date that is not ISO 8601 and has a time of day. */
export type Shape = keyof typeof patterns | "blank" | "text" | "clock";
export type Shapes = ReadonlySet<Shape>;

export const looseDates: Shape[] = [
  "yearFirst",
  "dayFirst",
  "monthFirst",
  "dayIsMonth",
  "eitherFirst",
  "namedMonth",
];
const allShapes = ["blank", "text", "clock", ...Object.keys(patterns)] as Shape[];
const bit = (shape: Shape) => 2 ** allShapes.indexOf(shape);

/** Stands in for the values of a column that is known to be text, and spares them the patterns. */
export const anyText = "'text'";

/** SQL for a value's shape, as a bit. The `likely` shapes are tried in their order before all are. */
export function shapeBit(value: string, dialect: Dialect, likely: Shapes = new Set()): string {
  const test = ([name, pattern]: [string, string]) => {
    const shape = name as Shape;
    const withClock = looseDates.includes(shape)
      ? ` + CASE WHEN ${value} LIKE '%:%' THEN ${bit("clock")} ELSE 0 END`
      : "";
    const matches = shape === "zeroOrOne" ? `${value} IN ('0', '1')` : dialect.matches(value, pattern);
    return `WHEN ${matches} THEN ${bit(shape)}${withClock}`;
  };
  const shortcuts = Object.entries(unmistakable).filter(([name]) => likely.has(name as Shape));
  const tests = [...shortcuts, ...Object.entries(patterns)].map(test);
  return `CASE WHEN ${value} IS NULL THEN ${bit("blank")} WHEN ${value} = ${anyText} THEN ${bit("text")} ${tests.join(" ")} ELSE ${bit("text")} END`;
}

export function toShapes(bits: number): Shapes {
  return new Set(allShapes.filter((shape) => bits & bit(shape)));
}

export function hasAny(shapes: Shapes, ...wanted: Shape[]): boolean {
  return wanted.some((shape) => shapes.has(shape));
}

/** Whether every value that is not blank has one of these shapes. */
export function hasOnly(shapes: Shapes, ...allowed: Shape[]): boolean {
  return [...shapes].every((shape) => shape === "blank" || allowed.includes(shape));
}

export function unite(sets: Shapes[]): Shapes {
  return new Set(sets.flatMap((shapes) => [...shapes]));
}

export function patternOf(...shapes: (keyof typeof patterns)[]): string {
  return shapes.map((shape) => patterns[shape]).join("|");
}
