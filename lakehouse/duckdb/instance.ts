import { createRequire } from "node:module";
import type * as DuckDb from "@duckdb/node-api";

/** Required, because importing it makes Node parse its hundred CommonJS files twice. */
const duckdb = createRequire(import.meta.url)("@duckdb/node-api") as typeof DuckDb;

/** An in-memory DuckDB that never reaches for the network. */
export function createInstance(settings: Record<string, string>): Promise<DuckDb.DuckDBInstance> {
  return duckdb.DuckDBInstance.create(":memory:", {
    autoinstall_known_extensions: "false",
    autoload_known_extensions: "false",
    ...settings,
  });
}

export const { DuckDBTypeId, ResultReturnType } = duckdb;
