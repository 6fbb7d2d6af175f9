// DuckDB's TIMESTAMP is ten times faster than its TIMESTAMPTZ, which goes through ICU, and in a session whose
// zone is UTC the two behave alike. So the common type, Spark's `timestamp`, is held as TIMESTAMP. That leaves
// TIMESTAMPTZ to mark the rare `timestamp_ntz`. Parquet files have them the usual way round.
import type { DuckDBType } from "@duckdb/node-api";
import { column, type DataType, type PrimitiveType } from "../schema.js";
import { DuckDBTypeId as Id } from "./instance.js";
import { nativeIdentifier } from "./quote.js";

const nativeNames: Partial<Record<PrimitiveType, string>> = {
  string: "VARCHAR",
  byte: "TINYINT",
  short: "SMALLINT",
  long: "BIGINT",
  binary: "BLOB",
  void: "INTEGER",
};

export function nativeType(type: DataType, place: "query" | "file" = "query"): string {
  if (type === "timestamp") return place === "query" ? "TIMESTAMP" : "TIMESTAMPTZ";
  if (type === "timestamp_ntz") return place === "query" ? "TIMESTAMPTZ" : "TIMESTAMP";
  if (typeof type === "string") return nativeNames[type] ?? type.toUpperCase();
  switch (type.type) {
    case "array":
      return `${nativeType(type.elementType, place)}[]`;
    case "map":
      return `MAP(${nativeType(type.keyType, place)}, ${nativeType(type.valueType, place)})`;
    case "struct":
      return `STRUCT(${type.fields.map((f) => `${nativeIdentifier(f.name)} ${nativeType(f.type, place)}`).join(", ")})`;
  }
}

/** Converts a value that has its type's form in the other place to its form in this one. */
export function convertFor(place: "query" | "file", sql: string, type: DataType): string {
  const native = nativeType(type, place);
  if (native === "TIMESTAMP") return `make_timestamp(epoch_us(${sql}))`;
  if (native === "TIMESTAMPTZ") return `make_timestamptz(epoch_us(${sql}))`;
  return native.includes("TIMESTAMP") ? `CAST(${sql} AS ${native})` : sql;
}

/** Delta has no unsigned or 128-bit integers, so those take the next type that holds their usual values. */
const primitives: Partial<Record<DuckDBType["typeId"], PrimitiveType>> = {
  [Id.BOOLEAN]: "boolean",
  [Id.TINYINT]: "byte",
  [Id.SMALLINT]: "short",
  [Id.UTINYINT]: "short",
  [Id.INTEGER]: "integer",
  [Id.USMALLINT]: "integer",
  [Id.BIGINT]: "long",
  [Id.UINTEGER]: "long",
  [Id.UBIGINT]: "long",
  [Id.HUGEINT]: "long",
  [Id.UHUGEINT]: "long",
  [Id.FLOAT]: "float",
  [Id.DOUBLE]: "double",
  [Id.DATE]: "date",
  [Id.TIMESTAMP]: "timestamp",
  [Id.TIMESTAMP_S]: "timestamp",
  [Id.TIMESTAMP_MS]: "timestamp",
  [Id.TIMESTAMP_NS]: "timestamp",
  [Id.TIMESTAMP_TZ]: "timestamp_ntz",
  [Id.BLOB]: "binary",
  [Id.SQLNULL]: "void",
};

/** What Delta has no type for, such as an interval or a UUID, is text. */
export function portableType(type: DuckDBType): DataType {
  switch (type.typeId) {
    case Id.DECIMAL:
      return `decimal(${type.width},${type.scale})`;
    case Id.LIST:
    case Id.ARRAY:
      return { type: "array", elementType: portableType(type.valueType), containsNull: true };
    case Id.MAP:
      return {
        type: "map",
        keyType: portableType(type.keyType),
        valueType: portableType(type.valueType),
        valueContainsNull: true,
      };
    case Id.STRUCT:
      return {
        type: "struct",
        fields: type.entryTypes.map((entry, i) =>
          column(fieldName(type.entryNames[i], i), portableType(entry)),
        ),
      };
    default:
      return primitives[type.typeId] ?? "string";
  }
}

export function fieldName(name: string | undefined, index: number): string {
  return name === undefined || name === "" ? `col${index + 1}` : name;
}
