// Spark's types and Arrow batches, as ours.
import { tableFromIPC } from "@uwdata/flechette";
import { AssayError } from "../error.js";
import { type Column, column, type DataType, isDecimal, type PrimitiveType } from "../schema.js";
import { formatDate, formatTimestamp } from "../time.js";
import { toText, type Value } from "../values.js";
import type { SparkType } from "./messages.js";

const DAY = 86_400_000;
const renamed: Record<string, PrimitiveType> = {
  char: "string",
  varchar: "string",
  timestampNtz: "timestamp_ntz",
};

export function columnsOf({ struct }: SparkType): Column[] {
  return (struct?.fields ?? []).map(({ name = "", dataType }) => column(name, portableType(dataType, name)));
}

function portableType(type: SparkType, name: string): DataType {
  const { decimal, array, map, struct } = type;
  if (decimal) return `decimal(${decimal.precision ?? 10},${decimal.scale ?? 0})`;
  if (array) return { type: "array", elementType: portableType(array.elementType, name), containsNull: true };
  if (map)
    return {
      type: "map",
      keyType: portableType(map.keyType, name),
      valueType: portableType(map.valueType, name),
      valueContainsNull: true,
    };
  if (struct) return { type: "struct", fields: columnsOf(type) };
  const [kind] = Object.keys(type);
  if (kind === undefined)
    throw new AssayError(
      `The column ${name} has a type that Assay cannot hold, such as an interval or a variant. Cast it to STRING.`,
    );
  return renamed[kind] ?? (kind as PrimitiveType);
}

export function readBatch(data: Uint8Array, columns: Column[]): Value[][] {
  const table = tableFromIPC(Uint8Array.from(data), {
    useBigInt: true,
    useBigIntTimestamp: true,
    useDecimalInt: true,
  });
  const values = columns.map(({ type }, i) => Array.from(table.getChildAt(i), (value) => read(value, type)));
  return Array.from({ length: table.numRows }, (_, row) => values.map((each) => each[row] ?? null));
}

function read(value: unknown, type: DataType): Value {
  if (value == null) return null;
  if (type === "date") return formatDate((value as number) / DAY);
  if (type === "timestamp" || type === "timestamp_ntz")
    return formatTimestamp(value as bigint, type === "timestamp");
  if (type === "binary") return Uint8Array.from(value as Uint8Array);
  if (isDecimal(type)) return formatDecimal(value as bigint, Number(/(\d+)\)/.exec(type)?.[1]));
  if (typeof type === "string") return value as Value;
  if (type.type === "array")
    return Array.from(value as Iterable<unknown>, (item) => read(item, type.elementType));
  if (type.type === "struct")
    return Object.fromEntries(
      type.fields.map((field) => [
        field.name,
        read((value as Record<string, unknown>)[field.name], field.type),
      ]),
    );
  const { keyType, valueType } = type;
  return Object.fromEntries(
    (value as [unknown, unknown][]).map(([key, item]) => [
      toText(read(key, keyType) ?? "", keyType),
      read(item, valueType),
    ]),
  );
}

function formatDecimal(unscaled: bigint, scale: number): string {
  const digits = String(unscaled)
    .replace("-", "")
    .padStart(scale + 1, "0");
  return (
    (unscaled < 0 ? "-" : "") + (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits)
  );
}
