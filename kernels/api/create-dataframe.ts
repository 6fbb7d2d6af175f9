import { inspect } from "node:util";
import type { Table } from "arquero";
import { AssayError } from "../../lakehouse/error.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import { column, type DataType } from "../../lakehouse/schema.js";
import type { Rows, Value } from "../../lakehouse/values.js";
import { DataFrame } from "./dataframe.js";
import { isPlainObject } from "./plain-object.js";

export type InMemoryData = readonly object[] | Table;

/** By shape, because a notebook may have its own copy of arquero. */
export function isArqueroTable(value: unknown): value is Table {
  const methods = ["columnNames", "numRows", "objects"];
  return (
    typeof value === "object" &&
    value !== null &&
    methods.every((name) => typeof Reflect.get(value, name) === "function")
  );
}

/**
 * A frame of records or of an arquero table. Types are decided from all the values, and `types` casts columns
 * to others, such as `{ day: "date" }`. With no rows, `types` gives the columns.
 */
export function createDataFrame(data: InMemoryData, types: Record<string, string> = {}): DataFrame {
  const rows = toRows(data, Object.keys(types));
  const selected = rows.columns.map(({ name }) => {
    const [id, type] = [quoteIdentifier(name), Object.hasOwn(types, name) ? types[name] : undefined];
    if (type !== undefined && !/^[a-z_]+(\(\d+(, ?\d+)?\)|<[\w<>,: ]+>)?$/i.test(type)) {
      throw new AssayError(`${JSON.stringify(type)}, given for the column "${name}", is not a SQL type.`);
    }
    return type === undefined ? id : `CAST(${id} AS ${type}) AS ${id}`;
  });
  return new DataFrame(
    async (session) => `SELECT ${selected.join(", ")} FROM (${await session.values(rows)}) AS given`,
  );
}

function toRows(data: InMemoryData, named: string[]): Rows {
  const records = (isArqueroTable(data) ? data.objects({ grouped: false }) : data) as Record<
    string,
    unknown
  >[];
  const names = [...new Set([...(isArqueroTable(data) ? data.columnNames() : findKeys(records)), ...named])];
  if (names.length === 0)
    throw new AssayError(
      'A frame needs a column. With no rows, name them: createDataFrame([], { id: "string" }).',
    );
  const columns = names.map((name) => column(name, inferType(records.map((record) => record[name]))));
  return {
    columns,
    rows: records.map((record) => columns.map(({ name, type }) => toValue(record[name], type))),
  };
}

function findKeys(records: object[]): string[] {
  const keys = new Set<string>();
  for (const record of records) for (const key of Object.keys(record)) keys.add(key);
  return [...keys];
}

/** The narrowest type that loses nothing. Values of mixed kinds become text. */
function inferType(all: unknown[]): DataType {
  const values = all.filter((value) => value != null);
  const every = (test: (value: unknown) => boolean) => values.length > 0 && values.every(test);
  const isWhole = (value: unknown) => typeof value === "bigint" || Number.isSafeInteger(value);
  if (every((value) => (typeof value === "bigint" ? BigInt.asIntN(64, value) === value : isWhole(value))))
    return "long";
  if (every((value) => isWhole(value) && String(value).length <= 38)) return "decimal(38,0)";
  if (
    every(
      (value) =>
        typeof value === "number" || (typeof value === "bigint" && Number.isSafeInteger(Number(value))),
    )
  )
    return "double";
  if (every((value) => typeof value === "boolean")) return "boolean";
  if (every((value) => value instanceof Date)) return "timestamp";
  if (every((value) => value instanceof Uint8Array)) return "binary";
  if (every(Array.isArray))
    return { type: "array", elementType: inferType(values.flat()), containsNull: true };
  const keys = every(isPlainObject) ? findKeys(values) : [];
  const fieldOf = (key: string) =>
    column(key, inferType(values.map((value) => (value as Record<string, unknown>)[key])));
  return keys.length > 0 ? { type: "struct", fields: keys.map(fieldOf) } : "string";
}

function toValue(value: unknown, type: DataType): Value {
  if (value == null) return null;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : value.toISOString();
  if (typeof type !== "string") {
    if (type.type === "array") return (value as unknown[]).map((item) => toValue(item, type.elementType));
    const fields = type.type === "struct" ? type.fields : [];
    return Object.fromEntries(
      fields.map((field) => [
        field.name,
        toValue((value as Record<string, unknown>)[field.name], field.type),
      ]),
    );
  }
  if (type === "long") return BigInt(value as number);
  if (type === "double") return Number(value);
  if (type === "boolean" || type === "binary" || typeof value === "string") return value as Value;
  return typeof value === "bigint"
    ? String(value)
    : inspect(value, { depth: null, breakLength: Infinity, maxArrayLength: null, maxStringLength: null });
}
