import type { Dialect } from "../dialect/dialect.js";
import {
  clock,
  dateForms,
  hasAny,
  hasOnly,
  looseDates,
  patternOf,
  type Shape,
  type Shapes,
} from "./shapes.js";

export type DateOrder = "dmy" | "mdy";

export interface DateReading {
  type: "date" | "timestamp";
  shapes: Shapes;
  order: DateOrder;
  twoDigitYearStart: number;
}

const dates: Shape[] = ["isoDate", "isoTimestamp", "isoZoned", ...looseDates];

export function maybeDateType(shapes: Shapes): "date" | "timestamp" | undefined {
  if (!hasAny(shapes, ...dates) || !hasOnly(shapes, ...dates, "clock", "nullWord")) return undefined;
  return hasAny(shapes, "isoTimestamp", "isoZoned", "clock") ? "timestamp" : "date";
}

/** The orders that these values show beyond doubt. */
export function ordersShown(shapes: Shapes): DateOrder[] {
  return [
    ...(shapes.has("dayFirst") ? (["dmy"] as const) : []),
    ...(shapes.has("monthFirst") ? (["mdy"] as const) : []),
  ];
}

/** SQL that reads the spellings that a column has. A date takes no time of day but midnight. */
export function readDate(value: string, reading: DateReading, dialect: Dialect): string {
  const { type, shapes } = reading;
  if (hasOnly(shapes, "isoDate", type === "date" ? "isoDate" : "isoTimestamp"))
    return `TRY_CAST(${value} AS ${type})`;
  const instant = readInstant(value, reading, dialect);
  if (type === "timestamp") return instant;
  if (!hasAny(shapes, "isoTimestamp", "isoZoned", "clock", "integer")) return `CAST(${instant} AS DATE)`;
  return `CASE WHEN ${instant} = CAST(CAST(${instant} AS DATE) AS TIMESTAMP) THEN CAST(${instant} AS DATE) END`;
}

function readInstant(
  value: string,
  { shapes, order, twoDigitYearStart }: DateReading,
  dialect: Dialect,
): string {
  const part = (pattern: string, group: number) =>
    `regexp_extract(${value}, ${dialect.string(pattern)}, ${group})`;
  const fullYear = (text: string) => {
    const [start, number] = [twoDigitYearStart, `TRY_CAST(${text} AS INT)`];
    return `CASE WHEN length(${text}) = 2 THEN CAST(${start} + (${number} + ${100 - (start % 100)}) % 100 AS STRING) ELSE ${text} END`;
  };
  const monthNumber = (name: string) =>
    `CAST(CAST((instr('janfebmaraprmayjunjulaugsepoctnovdec', lower(${name})) + 2) / 3 AS INT) AS STRING)`;
  const form = (pattern: string, [y, m, d]: [number, number, number], month = (text: string) => text) => {
    const at = (group: number) => part(`^${pattern}`, group);
    return `WHEN ${dialect.matches(value, pattern)} THEN ${fullYear(at(y))} || '-' || ${month(at(m))} || '-' || ${at(d)}`;
  };
  const forms = [form(dateForms.yearMonthDay, [1, 2, 3])];
  if (hasAny(shapes, "dayFirst", "monthFirst", "dayIsMonth", "eitherFirst"))
    forms.unshift(form(dateForms.numeric, order === "dmy" ? [3, 2, 1] : [3, 1, 2]));
  if (shapes.has("namedMonth"))
    forms.push(
      form(dateForms.dayMonthYear, [3, 2, 1], monthNumber),
      form(dateForms.monthDayYear, [3, 1, 2], monthNumber),
    );
  if (shapes.has("integer")) forms.push(form(String.raw`([12]\d{3})(\d\d)(\d\d)`, [1, 2, 3]));

  const time = (group: number) => part(`${clock}$`, group);
  const hour = `TRY_CAST(${time(1)} AS INT)`;
  const hour24 = `CASE lower(${time(4)}) WHEN 'a' THEN ${hour} % 12 WHEN 'p' THEN ${hour} % 12 + 12 ELSE ${hour} END`;
  const seconds = `coalesce(nullif(replace(${time(3)}, ',', '.'), ''), ':00')`;
  const timeText = `CASE WHEN ${value} LIKE '%:%' THEN ' ' || CAST(${hour24} AS STRING) || ':' || ${time(2)} || ${seconds} || ${time(5)} ELSE '' END`;
  const hasTime = hasAny(shapes, "isoTimestamp", "isoZoned", "clock");
  const text = `CASE ${forms.join(" ")} END${hasTime ? ` || ${timeText}` : ""}`;

  const epoch = (digits: number, scale: number) =>
    `WHEN ${dialect.matches(value, `\\d{${digits}}`)} THEN ${dialect.timestampFromMillis(`TRY_CAST(${value} AS BIGINT) * ${scale}`)}`;
  const shortcuts = [
    ...(shapes.has("isoZoned")
      ? [`WHEN ${dialect.matches(value, patternOf("isoZoned"))} THEN ${dialect.zonedTimestamp(value)}`]
      : []),
    ...(shapes.has("integer") ? [epoch(10, 1000), epoch(13, 1)] : []),
    ...(hasTime
      ? [
          `WHEN ${dialect.matches(value, String.raw`.*:.*[-+]\d\d(?::?\d\d)?`)} THEN ${dialect.zonedTimestamp(text)}`,
        ]
      : []),
  ];
  const zoneless = `TRY_CAST(${text} AS TIMESTAMP)`;
  return shortcuts.length > 0 ? `CASE ${shortcuts.join(" ")} ELSE ${zoneless} END` : zoneless;
}
