// The hasty query for NDJSON whose columns are all declared. Nothing looks at the files before DuckDB does.
import { nativeIdentifier, nativePath, nativeString } from "../../duckdb/quote.js";
import { jsonPointers } from "../dialect/duckdb.js";
import { declaredColumns, rescuedColumn } from "../records/fields.js";
import type { SourceFile } from "../store/store.js";
import { maxNesting, maxRecordBytes } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { giveUp, maybeSpotless, noLine } from "./spotless.js";

/** A native query, if these files and options allow one. */
export function maybeDeclaredQuery(files: SourceFile[], options: ReadOptions): string | undefined {
  const { format = "json", otherColumns, encoding, nullValues, decimalSeparator } = options;
  const columns = declaredColumns(options);
  const isSimple =
    otherColumns === "ignore" && format.endsWith("json") && !(encoding ?? nullValues ?? decimalSeparator);
  const isLines = ({ path, size }: SourceFile) => /\.(json|ndjson|jsonl)$/.test(path) && size > 0;
  if (!isSimple || files.length === 0 || !files.every(isLines) || columns.length === 0) return undefined;
  if (!columns.every(([, { type }]) => type === "string" || (type && maybeSpotless(type)))) return undefined;

  const checks = columns.map(([, { type = "string" }], i) => {
    const pattern = maybeSpotless(type)?.pattern;
    return pattern
      ? `regexp_full_match(items[${i + 1}], ${nativeString(pattern)})`
      : `items[${i + 1}] <> '' AND items[${i + 1}] NOT LIKE ' %'`;
  });
  const brackets = "strlen(json) - strlen(replace(replace(json, '{', ''), '[', ''))";
  const isFlat = "NOT contains(json, '[') AND json NOT LIKE '{%{%'";
  checks.push(
    `strlen(json) <= ${maxRecordBytes}`,
    `CASE WHEN ${isFlat} THEN true ELSE ${brackets} <= ${maxNesting} END`,
  );

  const values = columns.map(
    ([name, { type = "string" }], i) => `CAST(items[${i + 1}] AS ${type}) AS ${nativeIdentifier(name)}`,
  );
  values.push(`CAST(NULL AS VARCHAR) AS ${rescuedColumn}`);
  if (options.origin) {
    const names = files.map(({ name }) => nativeString(name)).join(", ");
    values.push(
      `[${names}][CAST(file AS BIGINT) + 1] AS _source_file`,
      `${noLine} AS _line`,
      "json AS _record",
    );
  }
  const paths = files.map(({ path }) => nativePath(path)).join(", ");
  const parsed = `
    SELECT file_index AS file, CAST(json AS VARCHAR) AS json,
      json_extract_string(json, ${jsonPointers(columns.map(([name]) => name))}) AS items
    FROM read_ndjson_objects([${paths}], hive_partitioning = false)`;
  const checked = `SELECT file, json, CASE WHEN ${checks.join(" AND ")} THEN items ELSE ${giveUp} END AS items FROM (${parsed})`;
  return `SELECT ${values.join(", ")} FROM (${checked}) WHERE items IS NOT NULL`;
}
