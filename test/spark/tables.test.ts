import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { logFile } from "../../lakehouse/delta/log.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import { EVERY_TYPE, everyTypeRows, scalars } from "../lakehouse/tables/every-type.js";
import { publicData } from "../support/folders.js";
import { openLakehouse } from "../support/lakehouse.js";
import { openOnSpark } from "./engine.js";

const byPath = (path) => `delta.${quoteIdentifier(path)}`;

describe("tables on Spark", () => {
  let spark, duckdb;
  before(async () => {
    spark = await openOnSpark();
    duckdb = await openLakehouse({ warehouse: spark.warehouse });
  });
  after(() => Promise.all([spark, duckdb].map((each) => each?.session.close())));

  /** Runs SQL with Spark's own Delta Lake, which knows nothing of Assay. */
  const natively = async (sql) => (await spark.session.connection.query(sql)).rows;
  const path = (name) => byPath(spark.session.table(name).location);

  it("keep every type, whichever engine writes and whichever reads", async () => {
    const partitionBy = Object.keys(scalars).filter((name) => name !== "bytes");
    const fromJavaScript = await spark.session.values(await duckdb.session.query(EVERY_TYPE));
    await spark.session.write(await spark.session.materialize(fromJavaScript), "plain");
    await duckdb.session.write(EVERY_TYPE, "plain", { mode: "append" });
    await spark.session.write(EVERY_TYPE, "parted", { partitionBy });
    await duckdb.session.write(EVERY_TYPE, "parted", { mode: "append" });
    for (const name of ["plain", "parted"]) {
      const sql = `SELECT * FROM ${name} ORDER BY id`;
      for (const { objects } of [spark, duckdb])
        assert.deepEqual(
          await objects(sql),
          everyTypeRows.flatMap((row) => [row, row]),
        );
      assert.deepEqual(
        await natively(`SELECT * FROM ${path(name)} ORDER BY id`),
        (await duckdb.session.query(sql)).rows,
      );
    }
    const [ours, theirs] = await duckdb.objects("DESCRIBE HISTORY plain");
    assert.equal(ours.engineInfo, "Assay");
    assert.match(theirs.engineInfo, /^Apache-Spark.*Delta-Lake/);
  });

  it("change as they do on DuckDB", async () => {
    const play = async (lakehouse, name) => {
      await duckdb.session
        .query(`CREATE TABLE ${name} (id BIGINT NOT NULL, p STRING, n INT) PARTITIONED BY (p);
        INSERT INTO ${name} SELECT id, element_at(array('a b+%', 'c/d', NULL), CAST(id % 3 + 1 AS INT)), id FROM range(12)`);
      const results = [];
      for (const statement of [
        "UPDATE # SET n = -n, p = 'e' WHERE id % 5 = 0",
        `MERGE INTO # t USING (SELECT id, 'e' AS p, 0 AS n FROM range(10, 14)) s ON t.id = s.id WHEN MATCHED AND t.id = 10 THEN DELETE
          WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT * WHEN NOT MATCHED BY SOURCE AND t.id = 1 THEN DELETE`,
        "INSERT INTO # REPLACE WHERE id < 3 VALUES (2, 'e', 2)",
      ])
        results.push(await lakehouse.rows(statement.replace("#", name)));
      await lakehouse.session.query(`OPTIMIZE ${name} WHERE p = 'e' ZORDER BY (id, n)`);
      await assert.rejects(
        lakehouse.rows(`INSERT INTO ${name} VALUES (NULL, 'e', 1)`),
        /^AssayError: A row breaks the NOT NULL constraint on id/,
      );
      const { files } = await lakehouse.session.catalog.snapshot(lakehouse.session.table(name));
      assert.equal(files.filter(({ partitionValues }) => partitionValues.p === "e").length, 1);
      return [...results, await duckdb.rows(`SELECT * FROM ${name} ORDER BY id`)];
    };
    assert.deepEqual(await play(spark, "on_spark"), await play(duckdb, "on_duckdb"));
  });

  it("are continued after Spark's own deletion vectors and V2 checkpoint", async () => {
    await natively(`CREATE TABLE ${path("theirs")} USING delta TBLPROPERTIES (delta.enableDeletionVectors = true,
      delta.checkpointPolicy = 'v2', delta.checkpointInterval = 1) AS SELECT id FROM range(0, 200000, 1, 1)`);
    // These make the three kinds of Roaring container: a bitmap, a run and an array.
    const gone = "id < 60000 AND id % 2 = 0 OR id BETWEEN 70000 AND 120000 OR id = 150000";
    await natively(`DELETE FROM ${path("theirs")} WHERE ${gone}`);
    const { location } = spark.session.table("theirs");
    rmSync(logFile(location, 0));
    const summary = (from) => `SELECT count(*), sum(id) FROM ${from}`;
    const expected = await duckdb.rows(summary(`range(200000) WHERE NOT (${gone})`));
    for (const { rows } of [duckdb, spark]) assert.deepEqual(await rows(summary("theirs")), expected);
    await spark.session.query("UPDATE theirs SET id = 0 WHERE id = 1");
    await duckdb.session.query("UPDATE theirs SET id = 1 WHERE id = 0");
    assert.deepEqual(
      (await natively(summary(path("theirs")))).map((row) => row.map(Number)),
      expected,
    );
  });

  it("with mapped columns read as Spark's own Delta Lake reads them", async function () {
    const sql = `SELECT * FROM ${byPath(publicData(this, "delta", "table_with_column_mapping"))} ORDER BY ALL`;
    const expected = await natively(sql);
    for (const { session } of [duckdb, spark]) assert.deepEqual((await session.query(sql)).rows, expected);
  });
});
