import { type DataType, isDecimal } from "../../schema.js";
import { nativeType } from "../types.js";

const integers: DataType[] = ["byte", "short", "integer", "long"];

/** A cast with Spark's meaning, of a value that is native already. */
export function cast(value: string, type: DataType, verb: "CAST" | "TRY_CAST" = "CAST"): string {
  if (type === "timestamp" && !/^(null|'[\d-]+([ T][\d:.]+Z?)?')$/i.test(value))
    return `spark_${verb === "CAST" ? "" : "try"}instant(${value})`;
  return `${verb}(${prepare(value, type, verb)} AS ${nativeType(type)})`;
}

function prepare(value: string, type: DataType, verb: string): string {
  if (/^(null|\d+)$/i.test(value)) return value;
  if (integers.includes(type)) return `spark_whole(${value})`;
  if (isDecimal(type)) return `spark_scaled(${value}, ${/(\d+)\)/.exec(type)?.[1] ?? 0}, ${value})`;
  if (type === "timestamp_ntz") return `${verb}(${value} AS TIMESTAMP)`;
  if (type === "date" && !/^'[\d-]+'$/.test(value)) return `spark_day(${value})`;
  if (type === "string") return `spark_text(${value})`;
  return value;
}
