import assert from "node:assert/strict";
import { Session } from "../../../lakehouse/session.js";
import { quoteString } from "../../../lakehouse/sql/quote.js";
import { isPersonal } from "../../../lakehouse/tags.js";
import { makeFolder, writeFiles } from "../../support/folders.js";
import { openLakehouse } from "../../support/lakehouse.js";

describe("live tables", () => {
  let session, warehouse, activity, rows, objects;
  const append = (values) =>
    session.write(`SELECT * FROM VALUES ${values} AS t(id, amount)`, "bronze", { mode: "append" });
  const refresh = async (statement) => (await rows(statement))[0].slice(1, 3);
  const warnings = () => activity.filter(({ kind }) => kind === "warning").map(({ message }) => message);
  const SILVER =
    "CREATE OR REFRESH STREAMING LIVE TABLE silver AS SELECT id, amount * 2 AS twice FROM STREAM(live.bronze)";

  beforeEach(async () => {
    ({ session, warehouse, activity, rows, objects } = await openLakehouse());
    await append("(1, 5), (2, 50), (3, NULL)");
  });
  afterEach(() => session.close());

  it("rebuilds a live table each time, with its comment, partitions, properties and declared types", async () => {
    const statement = `CREATE LIVE TABLE gold (id BIGINT NOT NULL, amount DOUBLE COMMENT 'in euros')
      USING DELTA PARTITIONED BY (id) COMMENT 'It''s gold' TBLPROPERTIES ("quality" = "gold", owner.team = 'risk')
      AS SELECT bronze.id, amount FROM LIVE.bronze WHERE id IN (SELECT id FROM live.bronze) AND 'live.x' = concat('live', '.x')`;
    assert.deepEqual(await objects(statement), [
      { table: "main.default.gold", refresh: "full", rows_written: 3, version: 0 },
    ]);
    await append("(4, 1)");
    assert.deepEqual(await refresh(statement), ["full", 4]);
    const { metadata, columns } = await session.catalog.snapshot(session.table("gold"));
    assert.deepEqual(
      columns.map(({ type }) => type),
      ["long", "double"],
    );
    assert.deepEqual([metadata.description, metadata.partitionColumns], ["It's gold", ["id"]]);
    assert.deepEqual(metadata.configuration, { quality: "gold", "owner.team": "risk" });
  });

  it("keeps, drops or refuses the rows that fail an expectation", async () => {
    const create = (action) =>
      session.query(
        `CREATE OR REFRESH LIVE TABLE gold (CONSTRAINT \`over ten\` EXPECT (amount > 10) ${action}) AS SELECT * FROM live.bronze`,
      );
    await create("");
    assert.deepEqual(await rows("SELECT count(*) FROM gold"), [[3]]);
    assert.deepEqual(activity.findLast(({ kind }) => kind === "table_written").expectations, [
      { name: "over ten", condition: "amount > 10", onViolation: "warn", passed: 1, failed: 2 },
    ]);
    await create("ON VIOLATION DROP ROW");
    assert.deepEqual(await rows("SELECT count(*) FROM quarantine"), [[2]]);
    await assert.rejects(create("ON VIOLATION FAIL UPDATE"), /2 of 3 rows failed the expectation "over ten"/);
    assert.deepEqual(await rows("SELECT id FROM gold"), [[2]]);
  });

  it("streams each row once, and commits nothing when there is none", async () => {
    assert.deepEqual(await refresh(SILVER), ["full", 3]);
    assert.deepEqual((await rows(`${SILVER} -- again\n`))[0].slice(1), ["incremental", 0, 0]);
    await append("(4, 7)");
    await append("(5, 8)");
    assert.deepEqual(await refresh(SILVER), ["incremental", 2]);
    assert.deepEqual(await rows("SELECT id, twice FROM silver ORDER BY id"), [
      [1, 10],
      [2, 100],
      [3, null],
      [4, 14],
      [5, 16],
    ]);
  });

  it("takes the new rows once when two sessions refresh at the same time", async () => {
    await refresh(SILVER);
    await append("(4, 7)");
    const other = await Session.open({ engine: session.engine, warehouse });
    await Promise.all([session.query(SILVER), other.query(SILVER)]).finally(() => other.close());
    assert.deepEqual(await rows("SELECT count(*) FROM silver"), [[4]]);
  });

  it("offers the same rows again after a failed update", async () => {
    const checked = `CREATE STREAMING LIVE TABLE silver (CONSTRAINT known EXPECT (known) ON VIOLATION FAIL UPDATE)
      AS SELECT b.id, a.id IS NOT NULL AS known FROM STREAM(live.bronze) b LEFT JOIN live.accounts a ON a.id = b.id`;
    await session.write("SELECT id FROM bronze", "accounts");
    await refresh(checked);
    await append("(4, 7)");
    await assert.rejects(refresh(checked), /1 of 1 rows failed/);
    await session.write("SELECT id FROM bronze", "accounts");
    assert.deepEqual(await refresh(checked), ["incremental", 1]);
  });

  it("starts again when its source is overwritten or its query changes, and warns when rows were deleted", async () => {
    await refresh(SILVER);
    assert.deepEqual(await refresh(SILVER.replace("* 2", "* 3")), ["full", 3]);
    await refresh(SILVER);
    await session.write("SELECT * FROM VALUES (8, 1), (9, 1) AS t(id, amount)", "bronze");
    assert.deepEqual([await refresh(SILVER), warnings()], [["full", 2], []]);
    await session.query("DELETE FROM bronze WHERE id = 8");
    assert.deepEqual(await refresh(SILVER), ["full", 1]);
    assert.match(
      warnings().join(),
      /bronze has had rows changed or deleted, so main\.default\.silver was rebuilt/,
    );
  });

  const queries = {
    "SELECT * EXCEPT (amount), right(CAST(id AS STRING), 1) AS digit FROM STREAM live.bronze WHERE amount IS DISTINCT FROM 0":
      "incremental",
    "SELECT * FROM (SELECT id FROM STREAM(bronze)) AS s UNION ALL SELECT amount FROM STREAM(main.default.bronze)":
      "incremental",
    "SELECT s.id, n FROM STREAM(live.bronze) AS s CROSS JOIN (SELECT count(*) AS n FROM range(3))":
      "incremental",
    "SELECT count(*) AS n FROM STREAM(live.bronze)": "full",
    "SELECT id, sum(amount) AS total FROM STREAM(live.bronze) GROUP BY id": "full",
    "SELECT DISTINCT id FROM STREAM(live.bronze)": "full",
    "SELECT id, (row_number() OVER (ORDER BY id)) AS n FROM STREAM(live.bronze)": "full",
    "SELECT id FROM STREAM(live.bronze) UNION SELECT id FROM STREAM(live.bronze)": "full",
    "SELECT a.id FROM STREAM(live.bronze) a JOIN STREAM(live.bronze) b USING (id)": "full",
    "SELECT id FROM range(5) WHERE id IN (SELECT id FROM STREAM(live.bronze))": "full",
    "WITH s AS (SELECT * FROM STREAM(live.bronze)) SELECT id FROM s ORDER BY id LIMIT 2": "full",
  };
  for (const [query, how] of Object.entries(queries)) {
    it(`gives what the plain query gives, with a ${how} refresh, for ${query}`, async () => {
      const statement = `CREATE OR REFRESH STREAMING TABLE result AS ${query}`;
      await refresh(statement);
      await append("(1, 5), (4, 9)");
      assert.equal((await refresh(statement))[0], how);
      const plain = query.replace(/STREAM[( ](live\.|main\.default\.)?bronze\)?/g, "bronze");
      assert.deepEqual((await rows("SELECT * FROM result")).sort(), (await rows(plain)).sort());
    });
  }

  for (const source of [
    "cloud_files(?, 'csv', map('cloudFiles.inferColumnTypes', 'true'))",
    "STREAM read_files(?, format => 'csv', header => true)",
  ]) {
    it(`loads each file once through ${source}`, async () => {
      const folder = makeFolder({ "1.csv": "id,city\n1,Oslo\n" });
      const statement = `CREATE STREAMING LIVE TABLE raw AS SELECT id, city FROM ${source.replace("?", () => quoteString(folder))}`;
      await refresh(statement);
      writeFiles(folder, { "2.csv": "id,city\n2,Lima\n" });
      assert.deepEqual(await refresh(statement), ["incremental", 1]);
      assert.deepEqual(await rows("SELECT city FROM raw ORDER BY id"), [["Oslo"], ["Lima"]]);
    });
  }

  it("lets a live view be read as a table or as a stream", async () => {
    await session.query(
      "CREATE TEMPORARY STREAMING LIVE VIEW large AS SELECT * FROM STREAM(live.bronze) WHERE amount > 10",
    );
    assert.deepEqual(await refresh("CREATE MATERIALIZED VIEW a AS SELECT * FROM live.large"), ["full", 1]);
    assert.deepEqual(await refresh("CREATE STREAMING LIVE TABLE b AS SELECT * FROM STREAM(live.large)"), [
      "full",
      1,
    ]);
  });

  it("carries a column's personal tag through full and incremental refreshes", async () => {
    for (const id of [4, 5]) {
      await session.write(`SELECT ${id} AS id, 1 AS amount`, "bronze", {
        mode: "append",
        tags: { id: "personal" },
      });
      await refresh(SILVER);
      assert.deepEqual((await session.catalog.snapshot(session.table("silver"))).columns.map(isPersonal), [
        true,
        false,
      ]);
    }
  });

  const mistakes = {
    "CREATE LIVE TABLE t AS SELECT * FROM STREAM(live.bronze)": /must be a STREAMING LIVE TABLE/,
    "CREATE STREAMING LIVE TABLE t AS SELECT * FROM live.bronze": /must read FROM STREAM/,
    "CREATE STREAMING LIVE TABLE t AS SELECT * FROM STREAM(live.bronz)": /main\.default\.bronz\b/,
    "CREATE LIVE TABLE t (CONSTRAINT c EXPECT (id > 0) ON VIOLATION SKIP) AS SELECT 1 AS id":
      /at "SKIP": expected DROP ROW or FAIL UPDATE/,
    "CREATE LIVE TABLE t SELECT 1": /expected AS and a query/,
    "CREATE LIVE VIEW v (CONSTRAINT c EXPECT (id > 0)) AS SELECT 1 AS id": /Make v a LIVE TABLE/,
    "CREATE STREAMING LIVE TABLE t AS SELECT * FROM cloud_files('x', 'csv', map('skipRows', '2'))":
      /option "skipRows"/,
  };
  for (const [statement, message] of Object.entries(mistakes)) {
    it(`says what is wrong with ${statement}`, () => assert.rejects(session.query(statement), message));
  }
});
