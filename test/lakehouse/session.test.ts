import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { quoteIdentifier, quoteString } from "../../lakehouse/sql/quote.js";
import { makeFolder } from "../support/folders.js";
import { openLakehouse } from "../support/lakehouse.js";

describe("a session", () => {
  let session, rows, value, warehouse;
  beforeEach(async () => ({ session, rows, value, warehouse } = await openLakehouse()));
  afterEach(() => session.close());

  it("leaves nothing for the next one on its engine", async () => {
    const first = (await openLakehouse({ warehouse })).session;
    await first.query(
      "CREATE TEMP VIEW v AS SELECT 1; USE SCHEMA other; SET my.key = 1; SET default_null_order = 'nulls_last'",
    );
    const copy = await first.materialize("SELECT 1 AS a");
    const scratch = first.scratchPath();
    writeFileSync(scratch, "");
    await first.close();
    await assert.rejects(rows("TABLE v"), /does not exist/);
    await assert.rejects(rows(copy));
    assert.deepEqual(await rows("SET"), []);
    assert.deepEqual(await rows("SELECT current_schema(), explode(array(1, NULL)) AS n ORDER BY n"), [
      ["default", null],
      ["default", 1],
    ]);
    assert.equal(existsSync(scratch), false);
  });

  it("can be interrupted, and then goes on", async () => {
    const endless = session.write("SELECT max(md5(string(id))) AS m FROM range(100000000000)", "t");
    setTimeout(() => session.interrupt(), 50);
    await assert.rejects(endless, /interrupted/);
    assert.equal(await session.catalog.maybeVersion("t"), undefined);
    assert.equal(await value("SELECT 1"), 1);
  });

  it("streams every row, and reports a failure part-way", async () => {
    const count = async (sql) => {
      let total = 0;
      for await (const batch of session.stream(sql)) total += batch.rows.length;
      return total;
    };
    assert.equal(await count("SELECT id FROM range(10000)"), 10000);
    await assert.rejects(count("SELECT if(id = 400000, raise_error('late'), id) FROM range(500000)"), /late/);
  });

  it("keeps any text as text, in values and in names", async () => {
    for (const text of [
      "'; DROP TABLE t; --",
      '\\"`',
      "${x} $1 $& $over",
      "__assay_0() spark_round(",
      "/* é😀\n",
    ]) {
      const { columns, rows } = await session.query(
        `SELECT concat(${quoteString(text)}, substr(${quoteString(text)}, 99)) AS ${quoteIdentifier(text)}`,
      );
      assert.deepEqual([columns[0].name, rows], [text, [[text]]]);
    }
  });

  it("draws a random argument once", async () => {
    const draws =
      "SELECT round(rand() * 10 - 1) AS a, CAST(rand() * 10 - 1 AS DECIMAL(3)) AS b, pmod(floor(rand() * 9) - 4, 3) AS c FROM range(5000)";
    assert.deepEqual(await rows(`SELECT min(a), min(b), min(c), max(c) FROM (${draws})`), [[-1, -1, 0, 2]]);
  });

  it("queries files by their format and path", async () => {
    const folder = makeFolder({ "a [1].csv": "n,s\n1,x\n", "json/day=1/a.json": '{"n": 2}\n' });
    assert.deepEqual(await rows(`SELECT * FROM csv.${quoteIdentifier(`${folder}/a [1].csv`)}`), [[1, "x"]]);
    assert.deepEqual(await rows(`SELECT n, day FROM json.${quoteIdentifier(`${folder}/json`)}`), [[2, 1]]);
    await session.write("SELECT 1 AS n", "t");
    await assert.rejects(
      rows(`SELECT * FROM parquet.${quoteIdentifier(session.table("t").location)}`),
      /is a Delta table/,
    );
  });

  it("lets a column be named with its table's schema", async () => {
    await session.write("SELECT 1 AS n", "t");
    assert.deepEqual(
      await rows("SELECT default.t.n, main.default.t.* FROM main.default.t WHERE default.t.n = 1"),
      [[1, 1]],
    );
  });
});
