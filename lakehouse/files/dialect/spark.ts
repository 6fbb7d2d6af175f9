import { pathToFileURL } from "node:url";
import type { Connection } from "../../engine.js";
import { quoteIdentifier, quoteString } from "../../sql/quote.js";
import type { Dialect, Scan } from "./dialect.js";

export function sparkDialect(connection: Connection): Dialect {
  const run = async (query: string) => (await connection.query(query)).rows;
  return {
    string: quoteString,
    identifier: quoteIdentifier,
    matches: (text, pattern) => `(${text} RLIKE ${quoteString(`\\A(?:${pattern})\\z`)})`,
    remove: (text, pattern) => `regexp_replace(${text}, ${quoteString(pattern)}, '')`,
    pick: (items, index) => `element_at(array(${items.join(", ")}), ${index} + 1)`,
    item: (array, index) => `${array}[${index}]`,
    zonedTimestamp: (text) => `TRY_CAST(${text} AS TIMESTAMP)`,
    timestampFromMillis: (millis) => `timestamp_millis(${millis})`,
    jsonValues(text, keys) {
      const values = keys.map((key) => `try_element_at(object, ${quoteString(key)})`);
      const pickValues = `object -> CASE WHEN object IS NOT NULL THEN array(${values.join(", ")}) END`;
      return `transform(array(${parseObject(text)}), ${pickValues})[0]`;
    },
    jsonObject: (entries) =>
      `to_json(named_struct(${entries.map(([key, value]) => `${quoteString(key)}, ${value}`).join(", ")}))`,
    async jsonKeys(query) {
      const rows = await run(`
        SELECT key, bool_and(schema_of_variant(value) IN ('STRING', 'VOID'))
        FROM (SELECT try_parse_json(text) AS object FROM (${query}) WHERE startswith(text, '{')),
          LATERAL variant_explode(object)
        GROUP BY key ORDER BY key`);
      return rows.map(([key, quoted]) => ({ key: key as string, quoted: quoted === true }));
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
