import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { DuckDbConnection } from "../../duckdb/connection.js";
import { nativeIdentifier, nativeString } from "../../duckdb/quote.js";
import { convertFor } from "../../duckdb/types.js";
import type { Column } from "../../schema.js";
import { type Export, formulaPattern } from "./dialect.js";

const formats = {
  // `FORMAT json` cannot partition, so each record is one field of a CSV file that quotes nothing.
  ndjson: "FORMAT csv, HEADER false, QUOTE '', ESCAPE '', DELIMITER '\x01'",
  csv: "FORMAT csv, HEADER true",
  parquet: "FORMAT parquet",
};

/**
 * By default each thread holds half a million rows, which it cannot spill, and a folder gets a new file at each
 * flush once a hundred are open. An open text file costs no memory, so a year of days can have one each.
 */
const partitionedText = { partitioned_write_flush_threshold: 50_000, partitioned_write_max_open_files: 400 };

export async function exportFiles(connection: DuckDbConnection, request: Export): Promise<number> {
  const { query, folder, format, stored, partitions } = request;
  const keys = partitions.map(({ name }) => nativeIdentifier(name));
  const values = stored.map((column) => [valueOf(column, request), nativeIdentifier(column.name)] as const);
  const content =
    format === "ndjson"
      ? [
          `to_json(struct_pack(${values.map(([value, name]) => `${name} := ${value}`).join(", ")})) AS __record`,
        ]
      : values.map(([value, name]) => `${value} AS ${name}`);
  await mkdir(folder);
  const destination =
    keys.length > 0
      ? `${nativeString(folder)} (PARTITION_BY (${keys.join(", ")}),`
      : `${nativeString(join(folder, "data"))} (`;
  const select = `SELECT ${[...content, ...keys].join(", ")} FROM (${connection.translate(query)})`;
  const settings = keys.length > 0 && format !== "parquet" ? Object.entries(partitionedText) : [];
  for (const [name, value] of settings) await connection.run(`SET SESSION ${name} = ${value}`);
  const { rows } = await connection.run(`COPY (${select}) TO ${destination} ${formats[format]})`);
  for (const [name] of settings) await connection.run(`RESET SESSION ${name}`);
  return Number(rows[0]?.[0]);
}

function valueOf({ name, type }: Column, { format, escapeFormulas }: Export): string {
  const id = nativeIdentifier(name);
  if (format === "parquet") return convertFor("file", id, type);
  if (type === "timestamp") return `replace(CAST(${id} AS VARCHAR), ' ', 'T') || 'Z'`;
  if (type === "timestamp_ntz") return `strftime(${id}, '%Y-%m-%dT%H:%M:%S.%f')`;
  if (type === "binary") return `to_base64(${id})`;
  if (format === "ndjson") return id;
  if (typeof type !== "string") return `to_json(${id})`;
  if (type !== "string" || !escapeFormulas) return id;
  const text = `CAST(${id} AS VARCHAR)`;
  return `CASE WHEN regexp_matches(${text}, ${nativeString(formulaPattern)}) THEN '''' || ${text} ELSE ${text} END`;
}
