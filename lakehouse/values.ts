import { type Column, type DataType, isDecimal } from "./schema.js";

/**
 * A value as an engine returns it, with nothing lost:
 * - `long` is a bigint, and the other integers and the floats are numbers;
 * - a decimal is text with its full scale (`12.50`);
 * - a date is `2024-01-31`, a `timestamp` is `2024-01-31T10:00:00.123456Z` (the fraction has 0, 3 or 6
 *   digits), and a `timestamp_ntz` is the same without the `Z`;
 * - a struct is an object, and a map is an object keyed by the text of its keys.
 */
export type Value =
  null | boolean | number | bigint | string | Uint8Array | Value[] | { [key: string]: Value };

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A result that is small enough to hold in memory. */
export interface Rows {
  columns: Column[];
  rows: Value[][];
}

type Scalar = Exclude<Value, null | Value[] | Record<string, Value>>;

/** Converts the scalars of a value, at any depth. */
function mapScalars(
  value: Value,
  type: DataType,
  convert: (value: Scalar, type: DataType) => unknown,
): unknown {
  if (value === null) return null;
  if (typeof type === "string") return convert(value as Scalar, type);
  if (type.type === "array")
    return (value as Value[]).map((item) => mapScalars(item, type.elementType, convert));
  const object = value as Record<string, Value>;
  const types: [string, DataType][] =
    type.type === "map"
      ? Object.keys(object).map((key) => [key, type.valueType])
      : type.fields.map((field) => [field.name, field.type]);
  return Object.fromEntries(
    types.map(([key, inner]) => [key, mapScalars(object[key] ?? null, inner, convert)]),
  );
}

/** A long or a decimal as a number, if a double is sure to give the same digits back. */
function maybeExactNumber(value: Scalar, type: DataType): number | undefined {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
  if (typeof value !== "string" || !isDecimal(type)) return undefined;
  if (!value.includes(".") && Number.isSafeInteger(Number(value))) return Number(value);
  const digits = value.replace(/(\.\d*?)0+$/, "$1").replace(/^[-0.]+|\./g, "");
  return digits.length <= 15 ? Number(value) : undefined;
}

/** Numbers are JSON numbers where that is exact and strings otherwise. Binary is Base64. */
export function toJson(value: Value, type: DataType): Json {
  return mapScalars(value, type, (scalar, scalarType) => {
    if (scalar instanceof Uint8Array)
      return btoa(Array.from(scalar, (byte) => String.fromCharCode(byte)).join(""));
    if (typeof scalar === "number") return Number.isFinite(scalar) ? scalar : String(scalar);
    return maybeExactNumber(scalar, scalarType) ?? (typeof scalar === "bigint" ? String(scalar) : scalar);
  }) as Json;
}

/** The value that a notebook sees: numbers where they are exact, and a `Date` for an instant. */
export function toJavaScript(value: Value, type: DataType): unknown {
  return mapScalars(value, type, (scalar, scalarType) =>
    scalarType === "timestamp"
      ? new Date(scalar as string)
      : (maybeExactNumber(scalar, scalarType) ?? scalar),
  );
}

/** A value as a person reads it in a table or a CSV file. A decimal keeps its scale. */
export function toText(value: Exclude<Value, null>, type: DataType): string {
  if (typeof value !== "object") return String(value);
  const json = toJson(value, type);
  return typeof json === "string" ? json : JSON.stringify(json);
}

/** One object a row. A repeated column name gets a suffix, so that no value is lost. */
export function toObjects<T>(
  { columns, rows }: Rows,
  convert: (value: Value, type: DataType) => T,
): Record<string, T>[] {
  const taken = new Set<string>();
  const fields = columns.map(({ name, type }) => {
    let key = name;
    for (let n = 2; taken.has(key); n++) key = `${name}_${n}`;
    taken.add(key);
    return { key, type };
  });
  return rows.map((row) =>
    Object.fromEntries(fields.map(({ key, type }, i) => [key, convert(row[i] ?? null, type)])),
  );
}
