import { AssayError } from "../../../error.js";
import { print } from "../../../sql/tree.js";
import { nativeString } from "../../quote.js";
import { type Call, fill, literal, maybeLiteral, type Rewrites } from "../rewrite.js";
import { toStrftime } from "./date-pattern.js";

const date = (slot: number) => `CAST(spark_day($${slot}) AS DATE)`;
const time = (slot: number) => `spark_instant($${slot})`;
const int = (sql: string) => `CAST(${sql} AS INTEGER)`;
const micros = (sql: string) => `make_timestamp(CAST(${sql} AS BIGINT))`;
const seconds = (sql: string) => `CAST(floor(epoch(${sql})) AS BIGINT)`;
const now = "make_timestamp(epoch_us(now()))";

const parts: Record<string, string> = {
  year: int(`year(${date(1)})`),
  yearofweek: int(`isoyear(${date(1)})`),
  quarter: int(`quarter(${date(1)})`),
  month: int(`month(${date(1)})`),
  week: int(`weekofyear(${date(1)})`),
  day: int(`day(${date(1)})`),
  dayofweek: int(`dayofweek(${date(1)}) + 1`),
  dayofweek_iso: int(`isodow(${date(1)})`),
  doy: int(`dayofyear(${date(1)})`),
  hour: int(`hour(${time(1)})`),
  minute: int(`minute(${time(1)})`),
  second: `CAST(microsecond(${time(1)}) * 0.000001 AS DECIMAL(8, 6))`,
};
const unitAliases: Record<string, string> = {
  y: "year",
  yr: "year",
  yy: "year",
  yyyy: "year",
  qtr: "quarter",
  mm: "month",
  mon: "month",
  w: "week",
  d: "day",
  dd: "day",
  dow: "dayofweek",
  dow_iso: "dayofweek_iso",
  dayofyear: "doy",
  h: "hour",
  hr: "hour",
  m: "minute",
  min: "minute",
  sec: "second",
};
const microsIn: Record<string, number> = {
  microsecond: 1,
  millisecond: 1e3,
  second: 1e6,
  minute: 6e7,
  hour: 36e8,
  day: 864e8,
  doy: 864e8,
  week: 6048e8,
};
const monthsIn: Record<string, number> = { month: 1, quarter: 3, year: 12 };

/** A unit is a bare word or text in quotes. */
function unitOf(call: Call, index: number): string {
  const word = (maybeLiteral(call, index) ?? print(call.nodes[index] ?? []))
    .toLowerCase()
    .replace(/(?<=.)s$/, "");
  const unit = unitAliases[word] ?? word;
  if (!(unit in parts || unit in microsIn)) throw new AssayError(`${call.name} has no unit "${word}".`);
  return unit;
}

function withFormat(call: Call, use: "print" | "parse"): Call {
  return {
    ...call,
    args: call.args.map((arg, i) => (i === 1 ? nativeString(toStrftime(literal(call, 1), use)) : arg)),
  };
}

/** A function that reads a time, from text in a pattern if it is given one. */
function parsing(wrap: (timestamp: string) => string, prefix = "") {
  const templates = [
    `spark_${prefix ? "try" : ""}instant($1)`,
    `CAST(${prefix}strptime(CAST($1 AS VARCHAR), $2) AS TIMESTAMP)`,
  ];
  return (call: Call) => {
    if (call.args.length === 0) return wrap(now);
    const parsed = fill(templates, withFormat(call, "parse"));
    // To Spark, a two-digit year is always in this century.
    const isShort = /(?<!y)yy(?!y)/.test(maybeLiteral(call, 1) ?? "");
    return wrap(isShort ? `(${parsed} + to_years(100 * CAST(year(${parsed}) < 2000 AS INTEGER)))` : parsed);
  };
}

function add(call: Call): string {
  const unit = unitOf(call, 0);
  const step =
    unit in monthsIn
      ? `to_months(${int(`$2 * ${monthsIn[unit] ?? 1}`)})`
      : `to_microseconds(CAST($2 AS BIGINT) * ${microsIn[unit] ?? 1})`;
  return fill(`(${time(3)} + ${step})`, call);
}

function difference(call: Call): string {
  const unit = unitOf(call, 0);
  return fill(`date_sub('${unit === "doy" ? "day" : unit}', ${time(2)}, ${time(3)})`, call);
}

const wholeMonths = `date_diff('month', ${date(2)}, ${date(1)})`;
const sameDay = `day(${date(1)}) = day(${date(2)}) OR (${date(1)} = last_day(${date(1)}) AND ${date(2)} = last_day(${date(2)}))`;
const intoMonth = (slot: number) => `floor(epoch(${time(slot)}) - epoch(date_trunc('month', ${time(slot)})))`;
const monthsBetween = `CASE WHEN ${sameDay} THEN ${wholeMonths} ELSE ${wholeMonths} + (${intoMonth(1)} - ${intoMonth(2)}) / 2678400 END`;
const weekday = "list_position(['MO', 'TU', 'WE', 'TH', 'FR', 'SA', 'SU'], upper(left($2, 2)))";

export const dates: Rewrites = {
  ...Object.fromEntries(
    ["year", "quarter", "month", "day", "dayofweek", "hour", "minute"].map((unit) => [
      unit,
      parts[unit] ?? "",
    ]),
  ),
  dayofmonth: int(`day(${date(1)})`),
  dayofyear: int(`dayofyear(${date(1)})`),
  weekofyear: int(`weekofyear(${date(1)})`),
  weekday: int(`isodow(${date(1)}) - 1`),
  second: int(`second(${time(1)})`),
  dayname: `strftime(${date(1)}, '%a')`,
  monthname: `strftime(${date(1)}, '%b')`,
  "extract date_part datepart": (call) =>
    fill(parts[unitOf(call, 0)] ?? "", { ...call, args: call.args.slice(1) }),
  "now current_timestamp": now,
  localtimestamp: "now()",
  "current_date curdate": "current_date",
  current_timezone: "'UTC'",

  date_format: (call) => fill(`strftime(${time(1)}, $2)`, withFormat(call, "print")),
  from_unixtime: (call) => {
    const instant = micros("CAST(spark_whole($1) AS BIGINT) * 1000000");
    return fill(
      [`strftime(${instant}, '%Y-%m-%d %H:%M:%S')`, `strftime(${instant}, $2)`],
      withFormat(call, "print"),
    );
  },
  "to_timestamp to_timestamp_ltz": parsing((sql) => sql),
  try_to_timestamp: parsing((sql) => sql, "TRY_"),
  to_timestamp_ntz: parsing((sql) => `make_timestamptz(epoch_us(${sql}))`),
  to_date: parsing((sql) => `CAST(${sql} AS DATE)`),
  try_to_date: parsing((sql) => `CAST(${sql} AS DATE)`, "TRY_"),
  "unix_timestamp to_unix_timestamp": parsing(seconds),
  unix_seconds: seconds(time(1)),
  unix_millis: `epoch_ms(${time(1)})`,
  unix_micros: `epoch_us(${time(1)})`,
  unix_date: int("$1 - DATE '1970-01-01'"),
  date_from_unix_date: `(DATE '1970-01-01' + ${int("$1")})`,
  timestamp_seconds: micros("$1 * CAST(1000000 AS BIGINT)"),
  timestamp_millis: micros("$1 * CAST(1000 AS BIGINT)"),
  timestamp_micros: micros("$1"),
  from_utc_timestamp: `timezone($2, make_timestamptz(epoch_us(${time(1)})))`,
  to_utc_timestamp: `make_timestamp(epoch_us(timezone($2, ${time(1)})))`,

  "date_add dateadd": (call) =>
    call.nodes.length === 3 ? add(call) : fill(`(${date(1)} + ${int("$2")})`, call),
  date_sub: `(${date(1)} - ${int("$2")})`,
  timestampadd: add,
  "datediff date_diff": (call) =>
    call.nodes.length === 3 ? difference(call) : fill(int(`${date(1)} - ${date(2)}`), call),
  "timestampdiff timediff": difference,
  add_months: `CAST(${date(1)} + to_months(${int("$2")}) AS DATE)`,
  months_between: [
    `round(${monthsBetween}, 8)`,
    `CASE WHEN $3 THEN round(${monthsBetween}, 8) ELSE ${monthsBetween} END`,
  ],
  last_day: `last_day(${date(1)})`,
  next_day: `(${date(1)} + ${int(`(${weekday} - isodow(${date(1)}) + 6) % 7 + 1`)})`,
  date_trunc: (call) => fill(`CAST(date_trunc('${unitOf(call, 0)}', ${time(2)}) AS TIMESTAMP)`, call),
  trunc: (call) => `CAST(date_trunc('${unitOf(call, 1)}', CAST(${call.args[0] ?? ""} AS DATE)) AS DATE)`,
  "make_interval make_dt_interval": ({ name, args }) => {
    const units = ["years", "months", "weeks", "days", "hours", "minutes", "seconds"].slice(
      name === "make_interval" ? 0 : 3,
    );
    return `(${args.map((arg, i) => `to_${units[i] ?? ""}(${units[i] === "seconds" ? arg : int(arg)})`).join(" + ")})`;
  },
};
