import type { SparkConnection } from "../../spark/connection.js";
import type { Column } from "../../schema.js";
import { quoteIdentifier, quoteString } from "../../sql/quote.js";
import { maxColumns } from "../limits.js";
import { type Dialect, type Export, formulaPattern } from "./dialect.js";
import { scanOnSpark } from "./spark-scan.js";

export function sparkDialect(connection: SparkConnection, scratchPath: (suffix: string) => string): Dialect {
  const run = async (query: string) => (await connection.query(query)).rows;
  return {
    string: quoteString,
    identifier: quoteIdentifier,
    matches: (text, pattern) => `(${text} RLIKE ${quoteString(`\\A(?:${pattern})\\z`)})`,
    remove: (text, pattern) => `regexp_replace(${text}, ${quoteString(pattern)}, '')`,
    pick: (items, index) => `element_at(array(${items.join(", ")}), ${index} + 1)`,
    spread: (values) => `posexplode(array(${values.join(", ")})) AS (place, value)`,
    fail: (message) => `raise_error(${quoteString(message)})`,
    zonedTimestamp: (text) => `TRY_CAST(${text} AS TIMESTAMP)`,
    timestampFromMillis: (millis) => `timestamp_millis(${millis})`,
    jsonValues(text, keys) {
      // Spark's parser stops at the end of the first object, so more on the line is seen only inside an array.
      const array = `CASE WHEN ${text} LIKE '{%}' THEN '[' || ${text} || ']' END`;
      const objects = `from_json(${array}, 'array<map<string,string>>', map('allowSingleQuotes', 'false'))`;
      return {
        // Without the generator, Spark would copy the parse into each condition on a value.
        parsed: `explode(transform(array(${objects}), found -> CASE WHEN size(found) = 1 THEN found[0] END))`,
        item: (column, i) => `try_element_at(${column}, ${quoteString(keys[i] ?? "")})`,
      };
    },
    jsonObject: (entries) =>
      `to_json(named_struct(${entries.map(([key, value]) => `${quoteString(key)}, ${value}`).join(", ")}))`,
    async jsonKeys(query) {
      const keys = `SELECT DISTINCT key FROM (SELECT explode(json_object_keys(text)) AS key FROM (${query}))`;
      return (await run(`${keys} LIMIT ${maxColumns + 1}`)).flat() as string[];
    },
    async jsonLines(paths) {
      const layout = { format: "json", newline: "\n", gzip: false } as const;
      const lines = await scanOnSpark(connection, { layout, paths, firstFile: 0 }, scratchPath);
      return `SELECT _file, validate_utf8(text) AS text FROM (${lines}) WHERE text <> ''`;
    },
    scan: (request) => scanOnSpark(connection, request, scratchPath),
    export: (request) => exportFiles(connection, request),
    run,
    describe: (query) => connection.describe(query),
    toPortable: (query) => connection.register(query),
  };
}

const csvOptions = {
  header: "true",
  escape: '"',
  ignoreLeadingWhiteSpace: "false",
  ignoreTrailingWhiteSpace: "false",
};
const writers = {
  ndjson: { source: "json", options: { ignoreNullFields: "false" } },
  csv: { source: "csv", options: csvOptions },
  parquet: { source: "parquet", options: {} },
};

async function exportFiles(connection: SparkConnection, request: Export): Promise<number> {
  const { query, folder, format, stored, partitions } = request;
  const keys = partitions.map(({ name }) => quoteIdentifier(name));
  const values = stored.map((column) => `${valueOf(column, request)} AS ${quoteIdentifier(column.name)}`);
  const hint = keys.length > 0 ? `/*+ REBALANCE(${keys.join(", ")}) */` : "";
  await connection.save(`SELECT ${hint} ${[...values, ...keys].join(", ")} FROM (${query}\n)`, {
    ...writers[format],
    path: folder,
    partitioningColumns: partitions.map(({ name }) => name),
  });
  // A write does not say how many rows it had.
  const written = await connection.read({
    format: format === "ndjson" ? "text" : format,
    paths: [folder],
    schema: format === "parquet" ? "__none STRING" : "value STRING",
    options: { ...csvOptions, multiLine: "true", recursiveFileLookup: "true" },
  });
  return Number((await connection.query(`SELECT count(*) FROM (${written})`)).rows[0]?.[0]);
}

function valueOf({ name, type }: Column, { format, escapeFormulas }: Export): string {
  const id = quoteIdentifier(name);
  if (format === "parquet") return id;
  if (type === "timestamp") return `replace(CAST(${id} AS STRING), ' ', 'T') || 'Z'`;
  if (type === "timestamp_ntz") return `date_format(${id}, "yyyy-MM-dd'T'HH:mm:ss.SSSSSS")`;
  if (format === "ndjson") return id;
  if (type === "binary") return `replace(base64(${id}), '\\r\\n', '')`;
  if (typeof type !== "string") return `to_json(${id})`;
  if (type !== "string" || !escapeFormulas) return id;
  return `CASE WHEN ${id} RLIKE ${quoteString(formulaPattern)} THEN "'" || ${id} ELSE ${id} END`;
}
