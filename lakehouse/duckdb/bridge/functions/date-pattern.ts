import { AssayError } from "../../../error.js";

/** https://spark.apache.org/docs/latest/sql-ref-datetime-pattern.html */
const fields = new Map(
  Object.entries({
    yyyy: "%Y",
    yyy: "%Y",
    yy: "%y",
    y: "%Y",
    MMMM: "%B",
    MMM: "%b",
    MM: "%m",
    M: "%-m",
    LL: "%m",
    L: "%-m",
    dd: "%d",
    d: "%-d",
    DDD: "%j",
    D: "%-j",
    EEEE: "%A",
    EEE: "%a",
    EE: "%a",
    E: "%a",
    HH: "%H",
    H: "%-H",
    hh: "%I",
    h: "%-I",
    a: "%p",
    mm: "%M",
    m: "%-M",
    ss: "%S",
    s: "%-S",
    SSS: "%g",
    SSSSSS: "%f",
  }),
);

/** How UTC, the only zone that a time is printed in, is written. */
const utc: Record<string, string> = {
  X: "Z",
  XX: "Z",
  XXX: "Z",
  Z: "+0000",
  xx: "+0000",
  xxx: "+00:00",
  z: "UTC",
  VV: "UTC",
};

/** A Spark date pattern as a format for `strftime` or `strptime`. */
export function toStrftime(pattern: string, use: "print" | "parse"): string {
  return pattern.replace(/'((?:[^']|'')*)'|([a-zA-Z])\2*|%/g, (match, quoted?: string) => {
    if (match === "%") return "%%";
    if (quoted !== undefined) return quoted === "" ? "'" : quoted.replaceAll("''", "'").replaceAll("%", "%%");
    if (use === "parse" && /^S+$/.test(match)) return "%f";
    if (use === "parse" && /^[XZx]+$/.test(match)) return "%z";
    const format = fields.get(match) ?? (use === "print" ? utc[match] : undefined);
    if (format === undefined)
      throw new AssayError(`The date pattern '${pattern}' has "${match}", which is not supported on DuckDB.`);
    return format;
  });
}
