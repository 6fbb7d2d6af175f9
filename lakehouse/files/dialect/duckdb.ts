import type { DuckDbConnection } from "../../duckdb/connection.js";
import { nativeIdentifier, nativePath, nativeString } from "../../duckdb/quote.js";
import { maxRecordBytes } from "../limits.js";
import type { Dialect, Scan } from "./dialect.js";
import { exportFiles } from "./duckdb-export.js";

export function duckDbDialect(connection: DuckDbConnection): Dialect {
  const run = async (query: string) => (await connection.run(query)).rows;
  return {
    string: nativeString,
    identifier: nativeIdentifier,
    matches: (text, pattern) => `regexp_full_match(${text}, ${nativeString(pattern)})`,
    remove: (text, pattern) => `system.main.regexp_replace(${text}, ${nativeString(pattern)}, '', 'g')`,
    pick,
    item: (array, index) => `${array}[${index + 1}]`,
    zonedTimestamp: (text) => `make_timestamp(epoch_us(TRY_CAST(${text} AS TIMESTAMPTZ)))`,
    timestampFromMillis: (millis) => `epoch_ms(${millis})`,
    jsonValues: (text, keys) =>
      `CASE WHEN starts_with(${text}, '{') THEN TRY(json_extract_string(${text}, ${jsonPointers(keys)})) END`,
    jsonObject(entries) {
      const items = entries.map(([key, value]) => `${nativeString(key)}, ${value}`);
      return `CAST(json_merge_patch('{}', json_object(${items.join(", ")})) AS VARCHAR)`;
    },
    async jsonKeys(query) {
      const objects = `FROM (${query}) WHERE starts_with(text, '{') AND json_valid(text)`;
      const shape = `SELECT json_group_structure(CAST(text AS JSON)) AS shape ${objects}`;
      const rows = await run(
        `SELECT key, atom = '"VARCHAR"' FROM (${shape}), json_each(shape) WHERE key IS NOT NULL ORDER BY id`,
      );
      return rows.map(([key, quoted]) => ({ key: key as string, quoted: quoted === true }));
    },
    scan: (request) => scan(connection, request),
    export: (request) => exportFiles(connection, request),
    run,
    describe: (query) => connection.describeNative(query),
    toPortable: (query) => connection.register(query),
  };
}

function pick(items: string[], index: string): string {
  return `[${items.join(", ")}][CAST(${index} AS BIGINT) + 1]`;
}

/** RFC 6901. An empty list would have no type, so the whole document stands in for it. */
export function jsonPointers(keys: string[]): string {
  const pointers = keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`);
  return `[${(keys.length > 0 ? pointers : [""]).map(nativeString).join(", ")}]`;
}

async function scan(
  connection: DuckDbConnection,
  { layout, paths, firstFile, rowCounts }: Scan,
): Promise<string> {
  const files = `[${paths.map(nativePath).join(", ")}], hive_partitioning = false`;
  const file = `CAST(file_index AS INT) + ${firstFile} AS _file`;
  if (layout.format === "parquet") {
    const query = `SELECT ${file}, file_row_number + 1 AS _row, * FROM read_parquet(${files}, union_by_name = true)`;
    return connection.translate(await connection.registerFiles(query));
  }

  // An empty window keeps the order of the files, so a row's place in its file is a subtraction away.
  let total = 0;
  const starts = rowCounts?.map((count) => String((total += count) - count));
  const row = starts ? `row_number() OVER () - ${pick(starts, "file_index")}` : "CAST(NULL AS BIGINT)";
  const isCsv = layout.format === "csv";
  const names = isCsv ? Array.from({ length: layout.width }, (_, i) => `f${i}`) : ["text"];
  const settings = [
    `columns = {${names.map((name) => `${name}: 'VARCHAR'`).join(", ")}}`,
    "auto_detect = false",
    `compression = '${layout.gzip ? "gzip" : "none"}'`,
    `new_line = '${layout.newline === "\n" ? "\\n" : "\\r\\n"}'`,
    // A clean copy can be longer than its source: UTF-8 takes up to three bytes for one.
    `max_line_size = ${4 * maxRecordBytes}, buffer_size = ${4 * maxRecordBytes + 1024}`,
    isCsv
      ? `delim = ${nativeString(layout.delimiter)}, quote = '"', escape = '"', header = ${String(layout.header)}`
      : "delim = '\x01', quote = '', escape = '', header = false",
    `ignore_errors = ${String(isCsv && layout.inPlace)}`,
  ];
  return `SELECT ${file}, ${row} AS _row, * FROM read_csv(${files}, ${settings.join(", ")})`;
}
