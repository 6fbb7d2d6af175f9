import type * as DuckDb from "@duckdb/node-api";
import type { DataType } from "../schema.js";
import { formatDate, formatTimestamp } from "../time.js";
import { toText, type Value } from "../values.js";
import { DuckDBTypeId as Id } from "./instance.js";
import { fieldName, portableType } from "./types.js";

type Reader = (value: DuckDb.DuckDBValue) => Value;

/** A function from DuckDB's values of a type to ours. */
export function valueReader(type: DuckDb.DuckDBType): Reader {
  const read = presentValueReader(type);
  return (value) => (value === null ? null : read(value));
}

function presentValueReader(type: DuckDb.DuckDBType): Reader {
  switch (type.typeId) {
    case Id.UINTEGER:
      return (value) => BigInt(value as number);
    case Id.DECIMAL:
      return (value) => String(value).replace(/^(-?)\./, "$10.");
    case Id.DATE:
      return (value) => formatDate((value as DuckDb.DuckDBDateValue).days);
    case Id.TIMESTAMP:
    case Id.TIMESTAMP_TZ:
      return (value) => formatTimestamp((value as { micros: bigint }).micros, type.typeId === Id.TIMESTAMP);
    case Id.TIMESTAMP_S:
      return (value) =>
        formatTimestamp((value as DuckDb.DuckDBTimestampSecondsValue).seconds * 1_000_000n, true);
    case Id.TIMESTAMP_MS:
      return (value) =>
        formatTimestamp((value as DuckDb.DuckDBTimestampMillisecondsValue).millis * 1000n, true);
    case Id.TIMESTAMP_NS:
      return (value) =>
        formatTimestamp((value as DuckDb.DuckDBTimestampNanosecondsValue).nanos / 1000n, true);
    case Id.BLOB:
      return (value) => Uint8Array.from((value as { bytes: Uint8Array }).bytes);
    case Id.LIST:
    case Id.ARRAY: {
      const read = valueReader(type.valueType);
      return (value) => (value as { items: readonly DuckDb.DuckDBValue[] }).items.map(read);
    }
    case Id.MAP: {
      const [readKey, readValue] = [valueReader(type.keyType), valueReader(type.valueType)];
      const keyType = portableType(type.keyType);
      return (map) =>
        Object.fromEntries(
          (map as DuckDb.DuckDBMapValue).entries.map(({ key, value }) => [
            toText(readKey(key) ?? "", keyType),
            readValue(value),
          ]),
        );
    }
    case Id.STRUCT: {
      const fields = type.entryTypes.map((entry, i) => ({
        key: type.entryNames[i] ?? "",
        read: valueReader(entry),
      }));
      return (value) => {
        const { entries } = value as DuckDb.DuckDBStructValue;
        return Object.fromEntries(
          fields.map(({ key, read }, i) => [fieldName(key, i), read(entries[key] ?? null)]),
        );
      };
    }
    default:
      return portableType(type) === "string" ? String : (value) => value as Value;
  }
}

/** Text that DuckDB casts back to the value. That of a nested value is JSON. */
export function castableText(value: Exclude<Value, null>, type: DataType): string {
  const scalar = (item: unknown) => {
    if (item instanceof Uint8Array) return Buffer.from(item).toString("hex").replace(/../g, "\\x$&");
    if (Object.is(item, -0)) return "-0";
    return typeof item === "bigint" || typeof item === "number" ? String(item) : item;
  };
  if (typeof type === "string") return String(scalar(value));
  return JSON.stringify(value, function (this: Record<string, unknown>, key) {
    return scalar(this[key]);
  });
}
