// Runs a JSON list of statements on DuckDB, in order, in one process, with nothing of Assay's.
const { readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { DuckDBInstance } = createRequire(__filename)("@duckdb/node-api");

async function main() {
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run("SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
  for (const statement of JSON.parse(readFileSync(process.argv[2], "utf8"))) await connection.run(statement);
}

main();
