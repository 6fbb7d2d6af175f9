import { inspect } from "node:util";
import { AssayError } from "../../lakehouse/error.js";
import { quoteIdentifier, quoteString } from "../../lakehouse/sql/quote.js";

/** What may stand in a query as data. */
export type SqlValue = string | number | bigint | boolean | null | Date | Uint8Array | readonly SqlValue[];

/** A fraction with more digits than this is a double. As a decimal it would overflow in a product. */
const MAX_DECIMAL_DIGITS = 12;

export function toLiteral(value: unknown): string {
  if (typeof value === "string") return quoteString(value);
  if (typeof value === "number" || typeof value === "bigint") return toNumberLiteral(value);
  if (typeof value === "boolean" || value === null) return String(value).toUpperCase();
  if (value instanceof Date && !Number.isNaN(value.getTime()))
    return `CAST(${quoteString(value.toISOString())} AS TIMESTAMP)`;
  if (value instanceof Uint8Array) return `unhex('${Buffer.from(value).toString("hex")}')`;
  if (Array.isArray(value)) return `array(${value.map(toLiteral).join(", ")})`;
  const advice =
    value instanceof Promise
      ? "Await it first."
      : "Use text, a number, a boolean, null, a Date, a list or a frame.";
  throw new AssayError(
    `${inspect(value, { depth: 0, breakLength: Infinity })} cannot be a value in SQL. ${advice}`,
  );
}

function toNumberLiteral(value: number | bigint): string {
  const text = String(value);
  const isExact =
    typeof value === "bigint" ||
    Number.isSafeInteger(value) ||
    (/^-?\d+\.\d+$/.test(text) && text.length <= MAX_DECIMAL_DIGITS + 1);
  return isExact ? text : `CAST('${text}' AS DOUBLE)`;
}

/** Quotes each part of a dotted name. A part that holds a dot stands in backticks. */
export function quoteName(name: string): string {
  const parts = [...name.matchAll(/(?:`((?:[^`]|``)+)`|([^.`]+))(?:\.(?!$)|$)/gy)];
  if (name === "" || parts.map(([text]) => text).join("") !== name)
    throw new AssayError(`${JSON.stringify(name)} is not a table name.`);
  return parts
    .map(([, quoted, bare = ""]) => quoteIdentifier(quoted?.replaceAll("``", "`") ?? bare))
    .join(".");
}
