import { pathToFileURL } from "node:url";
import type { Connection } from "../../engine.js";
import { quoteIdentifier, quoteString } from "../../sql/quote.js";
import { maxColumns } from "../limits.js";
import type { Dialect, Scan } from "./dialect.js";

export function sparkDialect(connection: Connection): Dialect {
  const run = async (query: string) => (await connection.query(query)).rows;
  return {
    string: quoteString,
    identifier: quoteIdentifier,
    matches: (text, pattern) => `(${text} RLIKE ${quoteString(`\\A(?:${pattern})\\z`)})`,
    remove: (text, pattern) => `regexp_replace(${text}, ${quoteString(pattern)}, '')`,
    pick: (items, index) => `element_at(array(${items.join(", ")}), ${index} + 1)`,
    zonedTimestamp: (text) => `TRY_CAST(${text} AS TIMESTAMP)`,
    timestampFromMillis: (millis) => `timestamp_millis(${millis})`,
    jsonValues: (text, keys) => ({
      parsed: parseObject(text),
      item: (column, i) => `try_element_at(${column}, ${quoteString(keys[i] ?? "")})`,
    }),
    jsonObject: (entries) =>
      `to_json(named_struct(${entries.map(([key, value]) => `${quoteString(key)}, ${value}`).join(", ")}))`,
    async jsonKeys(query) {
      const keys = `SELECT DISTINCT explode(json_object_keys(text)) FROM (${query}) LIMIT ${maxColumns + 1}`;
      return (await run(keys)).flat() as string[];
    },
    scan: (request) => scan(connection, request),
    export: () => Promise.resolve(0),
    run,
    describe: (query) => connection.describe(query),
    toPortable: (query) => query,
  };
}

function parseObject(text: string): string {
  const strict = "map('allowSingleQuotes', 'false')";
  return `CASE WHEN startswith(${text}, '{') THEN from_json(${text}, 'map<string,string>', ${strict}) END`;
}

function scan(_connection: Connection, { paths }: Scan): Promise<string> {
  return Promise.resolve(`SELECT * FROM text.${quoteIdentifier(pathToFileURL(paths[0] ?? "").href)}`);
}
