import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { openLakehouse } from "../../support/lakehouse.js";
import { cases, differences, FAILS, SALES, SAMPLE } from "./everyday.js";

// A real Spark gave these. After adding a case: ASSAY_RECORD=1 npm run test:spark -- test/spark/sql.test.ts
const recorded = readFileSync(new URL("spark-answers.ndjson", import.meta.url), "utf8");
const answers = new Map(
  recorded
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)),
);

describe("everyday Spark SQL on DuckDB", () => {
  let duckdb;
  before(async () => {
    duckdb = await openLakehouse();
    await duckdb.session.query(SALES);
  });
  after(() => duckdb.session.close());

  describe("gives Spark's answer for", () => {
    for (const [text, query] of cases)
      it(text, async () => assert.deepEqual(await duckdb.objects(query), answers.get(text)));
  });

  describe("differs as documented for", () => {
    for (const [text, , expected] of differences)
      it(text, async () =>
        assert.deepEqual(await duckdb.value(`SELECT ${text} FROM ${SAMPLE}`).catch(() => FAILS), expected),
      );
  });
});
