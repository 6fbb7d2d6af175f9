import { column, type DataType } from "../schema.js";
import type { Changed } from "../tables/changes.js";
import type { Rows, Value } from "../values.js";

export const texts: DataType = { type: "array", elementType: "string", containsNull: true };
export const textMap: DataType = {
  type: "map",
  keyType: "string",
  valueType: "string",
  valueContainsNull: true,
};

export function result(types: Record<string, DataType>, rows: Value[][]): Rows {
  return { columns: Object.entries(types).map(([name, type]) => column(name, type)), rows };
}

/** One row of named counts. */
export function counts(values: Record<string, number>): Rows {
  return {
    columns: Object.keys(values).map((name) => column(name, "long")),
    rows: [Object.values(values).map(BigInt)],
  };
}

export function affected({ inserted, updated, deleted }: Changed): Record<string, number> {
  return { num_affected_rows: inserted + updated + deleted };
}
