import { type DataType, isDecimal } from "../../schema.js";
import { nativeType } from "../types.js";

const integers: DataType[] = ["byte", "short", "integer", "long"];

/** A cast with Spark's meaning, of a value that is native already. */
export function cast(value: string, type: DataType, verb: "CAST" | "TRY_CAST" = "CAST"): string {
  return `${verb}(${prepare(value, type)} AS ${nativeType(type)})`;
}

function prepare(value: string, type: DataType): string {
  if (/^(null|\d+)$/i.test(value) && type !== "timestamp") return value;
  if (integers.includes(type)) return `spark_whole(${value})`;
  if (isDecimal(type)) return `spark_scaled(${value}, ${/(\d+)\)/.exec(type)?.[1] ?? 0}, ${value})`;
  if (type === "timestamp" && !value.startsWith("'")) return `spark_instant(${value})`;
  if (type === "string") return `spark_text(${value})`;
  return value;
}
