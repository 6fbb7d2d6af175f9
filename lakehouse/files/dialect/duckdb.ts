import type { DuckDbConnection } from "../../duckdb/connection.js";
import { nativeIdentifier, nativePath, nativeString } from "../../duckdb/quote.js";
import { maxColumns, maxRecordBytes } from "../limits.js";
import type { Dialect, JsonValues, Scan } from "./dialect.js";
import { exportFiles } from "./duckdb-export.js";

export function duckDbDialect(connection: DuckDbConnection): Dialect {
  const run = async (query: string) => (await connection.run(query)).rows;
  return {
    string: nativeString,
    identifier: nativeIdentifier,
    matches: (text, pattern) => `regexp_full_match(${text}, ${nativeString(pattern)})`,
    remove: (text, pattern) => `system.main.regexp_replace(${text}, ${nativeString(pattern)}, '', 'g')`,
    pick,
    spread: (values) => `unnest(range(${values.length})) AS place, unnest([${values.join(", ")}]) AS value`,
    fail: (message) => `error(${nativeString(message)})`,
    zonedTimestamp: (text) => `make_timestamp(epoch_us(TRY_CAST(${text} AS TIMESTAMPTZ)))`,
    timestampFromMillis: (millis) => `epoch_ms(${millis})`,
    jsonValues,
    jsonObject(entries) {
      const items = entries.map(([key, value]) => `${nativeString(key)}, ${value}`);
      return `CAST(json_merge_patch('{}', json_object(${items.join(", ")})) AS VARCHAR)`;
    },
    async jsonKeys(query) {
      const lists = `SELECT DISTINCT TRY(json_keys(text)) AS keys FROM (${query})`;
      return (
        await run(`SELECT DISTINCT unnest(keys) FROM (${lists}) LIMIT ${maxColumns + 1}`)
      ).flat() as string[];
    },
    jsonLines: (paths) =>
      Promise.resolve(`
        SELECT file_index AS _file, CAST(json AS VARCHAR) AS text
        FROM read_ndjson_objects([${paths.map(nativePath).join(", ")}], hive_partitioning = false)`),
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

/** A struct is the quicker to fill and to read, but its names must differ by more than case. */
function jsonValues(text: string, keys: string[]): JsonValues {
  const fitsStruct =
    keys.length > 0 && new Set(["", ...keys.map((key) => key.toLowerCase())]).size > keys.length;
  const struct = `{${keys.map((key) => `${JSON.stringify(key)}: "VARCHAR"`).join(", ")}}`;
  const parse = fitsStruct
    ? `json_transform(${text}, ${nativeString(struct)})`
    : `json_extract_string(${text}, ${jsonPointers(keys)})`;
  return {
    parsed: `CASE WHEN starts_with(${text}, '{') THEN TRY(${parse}) END`,
    item: (column, i) => (fitsStruct ? `struct_extract_at(${column}, ${i + 1})` : `${column}[${i + 1}]`),
  };
}

/** RFC 6901. An empty list would have no type, so the whole document stands in for it. */
function jsonPointers(keys: string[]): string {
  const pointers = keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`);
  return `[${(keys.length > 0 ? pointers : [""]).map(nativeString).join(", ")}]`;
}

async function scan(
  connection: DuckDbConnection,
  { layout, paths, firstFile, rowCounts, strict }: Scan,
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
      ? `delim = ${nativeString(layout.delimiter)}, quote = '"', escape = '"', header = ${String(layout.header !== undefined)}`
      : "delim = '\x01', quote = '', escape = '', header = false",
    `ignore_errors = ${String(isCsv && layout.inPlace && !strict)}`,
  ];
  return `SELECT ${file}, ${row} AS _row, * FROM read_csv(${files}, ${settings.join(", ")})`;
}
