import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { openLakehouse } from "../../support/lakehouse.js";

describe("SQL statements", () => {
  let session, rows, objects, value;
  const run = (sql) => session.query(sql);
  const all = () => rows("SELECT * FROM t ORDER BY id");
  beforeEach(async () => {
    ({ session, rows, objects, value } = await openLakehouse());
    await run(`CREATE TABLE t (id INT NOT NULL COMMENT 'the key', name STRING) USING DELTA COMMENT 'People';
      INSERT INTO t VALUES (1, 'a'), (2, 'b')`);
  });
  afterEach(() => session.close());

  it("CREATE TABLE fails, keeps or replaces an existing table as it is told", async () => {
    await assert.rejects(run("CREATE TABLE t AS SELECT 1 AS x"), /already exists/);
    await run("CREATE TABLE IF NOT EXISTS t AS SELECT 1 AS x; CREATE TABLE empty LIKE t");
    assert.deepEqual(await rows("DESCRIBE empty"), [
      ["id", "int", "the key", []],
      ["name", "string", null, []],
    ]);
    await run("CREATE OR REPLACE TABLE t AS WITH c AS (SELECT id FROM t) SELECT sum(id) AS total FROM c");
    assert.deepEqual(await objects("TABLE t"), [{ total: 3 }]);
  });

  it("INSERT goes by position, by a list or by name, and casts", async () => {
    await run(`INSERT INTO t SELECT 3.9, 7; INSERT INTO t (name, id) VALUES ('d', 4); INSERT INTO t BY NAME SELECT 5 AS id;
      WITH c AS (SELECT 6, 'f') INSERT INTO t SELECT * FROM c`);
    assert.deepEqual((await all()).slice(2), [
      [3, "7"],
      [4, "d"],
      [5, null],
      [6, "f"],
    ]);
    await assert.rejects(run("INSERT INTO t VALUES (7)"), /1 column, but there must be 2: id, name/);
    await assert.rejects(run("INSERT INTO t VALUES ('x', 'y')"), /'x'/);
  });

  it("INSERT OVERWRITE of one partition leaves the others", async () => {
    await run(
      "CREATE TABLE p PARTITIONED BY (name) AS TABLE t; INSERT OVERWRITE p PARTITION (name = 'a') VALUES (9)",
    );
    assert.deepEqual(await rows("SELECT * FROM p ORDER BY name"), [
      [9, "a"],
      [2, "b"],
    ]);
    assert.deepEqual(await rows("SHOW PARTITIONS p"), [["a"], ["b"]]);
  });

  it("UPDATE and DELETE count their rows, take subqueries, and commit nothing if nothing matches", async () => {
    assert.equal(
      await value(
        "UPDATE t AS x SET x.name = upper(name) || (SELECT count(*) FROM t) WHERE id IN (SELECT max(id) FROM t)",
      ),
      1,
    );
    assert.deepEqual(await all(), [
      [1, "a"],
      [2, "B2"],
    ]);
    assert.equal(await value("DELETE FROM t WHERE id > 5"), 0);
    assert.equal(await session.catalog.maybeVersion("t"), 2);
    await run("TRUNCATE TABLE t");
    assert.deepEqual(await all(), []);
  });

  it("MERGE counts each kind of change, and can add columns", async () => {
    const [counts] =
      await objects(`MERGE WITH SCHEMA EVOLUTION INTO t USING VALUES (2, 20), (3, 30) AS s(id, age) ON t.id = s.id
      WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT * WHEN NOT MATCHED BY SOURCE THEN DELETE`);
    assert.deepEqual(counts, {
      num_affected_rows: 3,
      num_updated_rows: 1,
      num_deleted_rows: 1,
      num_inserted_rows: 1,
    });
    assert.deepEqual(await all(), [
      [2, "b", 20],
      [3, null, 30],
    ]);
  });

  it("MERGE refuses two source rows for one row of the table", async () => {
    const merge =
      "MERGE INTO t USING (SELECT 1 AS id, explode(array('x', 'y')) AS name) s ON t.id = s.id WHEN MATCHED THEN";
    await assert.rejects(run(`${merge} UPDATE SET *`), /several source rows match the same row/);
    assert.equal(await value(`${merge} DELETE`), 1);
  });

  it("constraints hold for every kind of write", async () => {
    await assert.rejects(
      run("ALTER TABLE t ADD CONSTRAINT small CHECK (id < 2)"),
      /id < 2 fails for 1 of its rows/,
    );
    await run("ALTER TABLE t ADD CONSTRAINT small CHECK (id < 10)");
    await assert.rejects(run("INSERT INTO t VALUES (10, 'x')"), /CHECK constraint small \(id < 10\)/);
    await assert.rejects(run("UPDATE t SET id = NULL"), /NOT NULL constraint on id/);
    await run("INSERT INTO t SELECT id, 'x' FROM range(100) WHERE id = 9");
    await run(
      "ALTER TABLE t DROP CONSTRAINT small; INSERT INTO t VALUES (10, 'x'); ALTER TABLE t SET TBLPROPERTIES (delta.appendOnly = true)",
    );
    await assert.rejects(run("DELETE FROM t WHERE id = 1"), /append-only/);
    assert.equal((await all()).length, 4);
  });

  it("ALTER TABLE adds, describes and tags columns, and renames the table", async () => {
    await run(`ALTER TABLE t ADD COLUMNS (m MAP<STRING, INT>); ALTER TABLE t ALTER COLUMN name SET TAGS ('pii' = 'name', 'old');
      ALTER TABLE t ALTER COLUMN name UNSET TAGS ('old'); COMMENT ON COLUMN t.m IS 'extras'; ALTER TABLE t RENAME TO other.u`);
    assert.deepEqual((await rows("DESCRIBE TABLE other.u")).slice(1), [
      ["name", "string", null, ["pii=name"]],
      ["m", "map<string,int>", "extras", []],
    ]);
    assert.equal((await session.sources("SELECT name FROM other.u"))[0].personal, true);
  });

  it("history gives times to travel to", async () => {
    await run("DELETE FROM t WHERE id = 1");
    const history = await objects("DESCRIBE HISTORY t");
    assert.deepEqual(
      history.map(({ version, operation }) => [version, operation]),
      [
        [2, "DELETE"],
        [1, "WRITE"],
        [0, "CREATE TABLE"],
      ],
    );
    assert.equal(await value(`SELECT count(*) FROM t TIMESTAMP AS OF '${history[1].timestamp}' AS old`), 2);
    assert.equal(await value("SELECT count(*) FROM t@v1 EXCEPT SELECT count(*) FROM t"), 2);
    await assert.rejects(
      run("SELECT * FROM t TIMESTAMP AS OF '2001-01-01'"),
      /no version as of 2001.*history starts at/,
    );
    await assert.rejects(run("SELECT * FROM t VERSION AS OF 9"), /no version 9\. Its latest is 2/);
    await run(`RESTORE TABLE t TO TIMESTAMP AS OF '${history[1].timestamp}'`);
    assert.equal((await all()).length, 2);
  });

  it("OPTIMIZE packs small files into one", async () => {
    await run("INSERT INTO t VALUES (3, 'c'); INSERT INTO t VALUES (4, 'd')");
    assert.deepEqual(await objects("OPTIMIZE t"), [{ version: 4, num_files_before: 3, num_files_after: 1 }]);
    assert.equal((await objects("DESCRIBE DETAIL t"))[0].numFiles, 1);
  });

  it("a view follows its tables, from the schema that it was made in", async () => {
    await run(
      "CREATE VIEW v (n) AS SELECT count(*) FROM t; CREATE TEMP VIEW w AS SELECT n FROM v; DELETE FROM t WHERE id = 1; USE SCHEMA elsewhere",
    );
    assert.deepEqual(await rows("SELECT v.n, w.n AS m FROM default.v, w"), [[1, 1]]);
    await run("CREATE OR REPLACE TEMP VIEW w AS SELECT n + 1 AS n FROM w");
    assert.equal(await value("SELECT n FROM w"), 2);
    await assert.rejects(run("CREATE VIEW kept AS SELECT * FROM w"), /would outlast the temporary view/);
    await run("CREATE TEMP VIEW x AS TABLE w; CREATE OR REPLACE TEMP VIEW w AS TABLE x");
    await assert.rejects(run("TABLE w"), /reads itself: w → x → w/);
  });

  it("catalogs, schemas and volumes are made, listed and dropped", async () => {
    await run(
      "CREATE CATALOG shop; USE CATALOG shop; CREATE SCHEMA IF NOT EXISTS sales; USE sales; CREATE VOLUME raw; CREATE TABLE gold_a AS SELECT 1 AS a",
    );
    assert.deepEqual(await rows("SHOW CATALOGS"), [["main"], ["shop"]]);
    assert.deepEqual(await rows("SHOW SCHEMAS"), [["sales"]]);
    assert.deepEqual(await rows("SHOW VOLUMES"), [["sales", "raw"]]);
    assert.deepEqual(await rows("SHOW TABLES IN shop.sales LIKE 'gold*'"), [["sales", "gold_a", false]]);
    await assert.rejects(run("DROP SCHEMA sales"), /still holds shop.sales.gold_a/);
    await run("DROP SCHEMA sales CASCADE; DROP TABLE IF EXISTS gold_a");
    assert.equal(existsSync(session.resolvePath("/Volumes/shop/sales/raw")), false);
    assert.deepEqual(await session.catalog.listTables(), ["main.default.t"]);
  });

  for (const [sql, message] of [
    ["SELEC 1", /no SQL statement that starts with "SELEC 1"\. Did you mean "SELECT"\?/],
    ["SELECT nmae FROM t", /There is no column "nmae"\. Did you mean "name"\?/],
    ["SELECT * FROM tt", /main.default.tt does not exist\. Did you mean "main.default.t"\?/],
    ["SELECT 'open", /never closed at line 1, column 8/],
    ["SELECT CASE WHEN true THEN 1", /expected END/],
    ["SELECT date_add(1)", /date_add takes 2 arguments, but it was given 1/],
    ["SELECT CAST(1 AS STRNG)", /no SQL type "strng"\. Did you mean "string"\?/],
    ["UPDATE t SET nope = 1", /has no column "nope"/],
    ["DELETE FROM t WHERE", /an expression is missing/],
    ["DELETE FROM t id = 1", /expected the end of the statement/],
    ["CREATE TABLE u (a INT) USING parquet", /Every table is a Delta table/],
    ["DROP VIEW t", /is a table\. Use DROP TABLE/],
    ["SET TIME ZONE 'Europe/Paris'", /SQL runs in UTC/],
    ["SELECT * FROM delta.`/Volumes/a/b/c/../../x`", /leads outside its volume/],
  ])
    it(`explain what is wrong with ${sql}`, () => assert.rejects(run(sql), message));
});
