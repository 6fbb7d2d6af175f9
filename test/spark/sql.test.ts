import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { cases, differences, FAILS, SALES, SAMPLE } from "../lakehouse/sql/everyday.js";
import { openLakehouse } from "../support/lakehouse.js";
import { openOnSpark } from "./engine.js";

describe("everyday SQL on Spark", () => {
  const answers = [];
  let spark, duckdb;

  before(async () => {
    [spark, duckdb] = [await openOnSpark(), await openLakehouse()];
    for (const { session } of [spark, duckdb]) await session.query(SALES);
  });
  after(async () => {
    // `npm test` holds DuckDB to these answers, with no Spark at hand.
    if (process.env.ASSAY_RECORD && answers.length === cases.length)
      writeFileSync(
        "test/lakehouse/sql/spark-answers.ndjson",
        answers.map((each) => `${JSON.stringify(each)}\n`).join(""),
      );
    await Promise.all([spark, duckdb].map((each) => each?.session.close()));
  });

  describe("gives what DuckDB gives for", () => {
    for (const [text, query] of cases) {
      it(text, async () => {
        const answer = await spark.objects(query);
        answers.push([text, answer]);
        assert.deepEqual(await duckdb.objects(query), answer);
      });
    }
  });

  describe("differs as documented for", () => {
    for (const [text, expected] of differences)
      it(text, async () =>
        assert.deepEqual(await spark.value(`SELECT ${text} FROM ${SAMPLE}`).catch(() => FAILS), expected),
      );
  });
});
