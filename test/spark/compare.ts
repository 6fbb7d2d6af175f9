import assert from "node:assert/strict";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import { bundle } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { openLakehouse } from "../support/lakehouse.js";

export function jobArguments(job, params, engine, warehouse) {
  return ["run", job, "--engine", engine, "--warehouse", warehouse, ...(params ? ["--params", params] : [])];
}

/** Runs a job that must succeed, and gives its warehouse. */
export async function runJob(job, params, engine, warehouse = makeFolder()) {
  const { code, stderr } = await bundle(jobArguments(job, params, engine, warehouse));
  assert.equal(code, 0, stderr);
  return warehouse;
}

/** A sum of doubles depends on the order of its terms, so doubles are compared to ten digits. */
function serialize(row) {
  return JSON.stringify(row, (_, value) =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(10)) : value,
  );
}

/** Checks that two warehouses have the same tables with the same rows, but for the `varying` columns. */
export async function assertSameTables(onSpark, onDuckDb, varying = []) {
  const [spark, duckdb] = await Promise.all(
    [onSpark, onDuckDb].map((warehouse) => openLakehouse({ warehouse })),
  );
  const tables = await duckdb.session.catalog.listTables();
  assert.deepEqual(await spark.session.catalog.listTables(), tables);
  assert.notEqual(tables.length, 0);
  const differences = [];
  for (const table of tables) {
    const read = async ({ objects }) => {
      const rows = await objects(`TABLE ${table.split(".").map(quoteIdentifier).join(".")}`);
      for (const row of rows) for (const name of varying) Reflect.deleteProperty(row, name);
      return rows.map(serialize).sort();
    };
    const [actual, expected] = [await read(spark), await read(duckdb)];
    const at = [...expected, "end"].findIndex((row, i) => row !== (actual[i] ?? "end"));
    if (at >= 0) differences.push(`${table}\n  Spark:  ${actual[at]}\n  DuckDB: ${expected[at]}`);
  }
  await Promise.all([spark, duckdb].map(({ session }) => session.close()));
  assert.ok(differences.length === 0, differences.join("\n"));
}
