import assert from "node:assert/strict";
import { expressions, queries, SALES, SAMPLE } from "../lakehouse/sql/everyday.js";
import { openLakehouse } from "../support/lakehouse.js";
import { openOnSpark } from "./engine.js";

describe("everyday SQL gives the same answer on Spark and on DuckDB", () => {
  let spark, duckdb;

  before(async () => {
    [spark, duckdb] = [await openOnSpark(), await openLakehouse()];
    for (const { session } of [spark, duckdb]) await session.query(SALES);
  });
  after(() => Promise.all([spark, duckdb].map((each) => each?.session.close())));

  const agree = async (sql) => assert.deepEqual(await duckdb.objects(sql), await spark.objects(sql));

  for (const [topic, list] of Object.entries(expressions)) {
    describe(topic, () => {
      for (const expression of list)
        it(expression, () => agree(`SELECT ${expression} AS value FROM ${SAMPLE}`));
    });
  }

  describe("queries", () => {
    for (const query of queries) it(query, () => agree(query));
  });
});
