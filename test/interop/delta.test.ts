import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { listLog, logFile } from "../../lakehouse/delta/log.js";
import { EVERY_TYPE, scalars } from "../lakehouse/tables/every-type.js";
import { bundle, REPO } from "../support/cli.js";
import { publicData } from "../support/folders.js";
import { openLakehouse } from "../support/lakehouse.js";
import { askDeltaRs, assertBothRead, assertSameRows } from "./delta-rs.js";

const everyVersion = (path) => [...listLog(path).commits].map((version) => ({ path, version }));

describe("delta-rs and Assay", () => {
  let session, warehouse, value, path;
  beforeEach(async () => {
    ({ session, warehouse, value } = await openLakehouse());
    path = session.table("t").location;
  });
  afterEach(() => session.close());

  it("read the same rows from every table of the telecom job", async () => {
    const args = [
      "run",
      "fraud_data_pipeline",
      "--warehouse",
      warehouse,
      "--params",
      "devices=300,transactions=3000",
    ];
    const { code, stderr } = await bundle(args, { cwd: REPO });
    assert.equal(code, 0, stderr);
    const tables = await session.catalog.listTables();
    assert.ok(tables.length >= 11, tables.join());
    await assertBothRead(
      session,
      tables.map((name) => ({ path: session.table(name).location })),
    );
  });

  it("read every type alike, as data and as a partition", async () => {
    const requests = [];
    for (const partition of ["", ...Object.keys(scalars)]) {
      await session.write(EVERY_TYPE, `by_${partition}`, { partitionBy: partition ? [partition] : [] });
      requests.push({ path: session.table(`by_${partition}`).location });
    }
    await assertBothRead(session, requests);
  });

  it("agree on what our statistics let a filter skip", async () => {
    await session.write(EVERY_TYPE, "t");
    await session.write(`SELECT 2L AS id, repeat('é', 80) AS text, -1L AS big, 99.5 AS money`, "t", {
      mode: "append",
    });
    const filters = [
      "big = 9223372036854775807",
      "big < 0",
      "money < 0",
      "money = 99.5",
      "text > 'éé'",
      "flag",
      "huge > 1",
      "single = 1.5",
      "day = '1969-12-31'",
      "instant > '2024-03-10T02:30:00.123400Z'",
      "wall <= '2024-03-10T02:30:00.123456'",
      "bytes IS NOT NULL",
    ];
    for (const where of filters) assert.equal(await value(`SELECT count(*) FROM t WHERE ${where}`), 1, where);
    await assertBothRead(
      session,
      filters.map((where) => ({ path, where })),
    );
  });

  it("read the same after each of our operations, and from our checkpoint alone", async () => {
    for (const statement of [
      "CREATE TABLE t (id BIGINT NOT NULL, p STRING, n DOUBLE) PARTITIONED BY (p) COMMENT 'A table'",
      "INSERT INTO t SELECT id, element_at(array('a b', 'c/d', NULL), CAST(id % 3 + 1 AS INT)), id / 2 FROM range(30)",
      "INSERT INTO t VALUES (30, 'a b', NULL)",
      "UPDATE t SET n = -n, p = 'e' WHERE id % 7 = 0",
      "DELETE FROM t WHERE id BETWEEN 10 AND 14",
      "MERGE WITH SCHEMA EVOLUTION INTO t USING (SELECT id, TIMESTAMP_NTZ '2024-01-01 00:00:00' AS seen FROM range(28, 33)) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *",
      "ALTER TABLE t ADD CONSTRAINT known CHECK (id >= 0)",
      "ALTER TABLE t ALTER COLUMN p SET TAGS ('personal')",
      "INSERT INTO t REPLACE WHERE p = 'e' VALUES (40, 'e', 1, NULL)",
      "OPTIMIZE t ZORDER BY (id, n)",
      "RESTORE t TO VERSION AS OF 7",
      "INSERT OVERWRITE t SELECT * FROM t WHERE id > 3",
    ])
      await session.query(statement);
    await assertBothRead(session, everyVersion(path));
    await session.query(
      "SET spark.databricks.delta.retentionDurationCheck.enabled = false; VACUUM t RETAIN 0 HOURS",
    );
    for (let version = 0; version < 10; version++) rmSync(logFile(path, version));
    await assertBothRead(session, [{ path }]);
  });

  it("read the same after each of its operations, and take turns at writing", async () => {
    const some = (from, to) =>
      `rows("SELECT value AS id, CASE WHEN value % 3 > 0 THEN concat('p ', value % 3) END AS p, named_struct('xs', [value]) AS s FROM range(${from}, ${to})")`;
    for (const [code, ours] of [
      [`write(path, ${some(0, 20)}, partition_by=["p"])`, "INSERT INTO t (id, p) VALUES (100, 'p 1')"],
      [`write(path, ${some(20, 25)}, mode="append")`],
      ["table().update({'id': 'id + 1000'}, predicate='id % 5 = 0')", "DELETE FROM t WHERE id = 1005"],
      ["table().delete('id < 3')"],
      [
        `table().merge(${some(22, 28)}, 't.id = s.id', source_alias='s', target_alias='t').when_matched_delete().when_not_matched_insert_all().execute()`,
      ],
      [
        `write(path, rows("SELECT * FROM (VALUES (7, 'new'), (6, NULL)) AS v(id, extra)"), mode="append", schema_mode="merge")`,
        "UPDATE t SET extra = 'ours' WHERE id = 8",
      ],
      ["table().optimize.z_order(['id'])"],
      ["table().restore(4)"],
      [`write(path, ${some(1, 2)}, mode="overwrite", predicate="p = 'p 1'")`],
      ["table().create_checkpoint(); table().vacuum(0, dry_run=False, enforce_retention_duration=False)"],
    ]) {
      await assertSameRows(session, { path }, askDeltaRs([{ path, code }])[0]);
      if (ours) await session.query(ours);
    }
    const [{ version }] = listLog(path).checkpoints;
    for (let old = 0; old < version; old++) rmSync(logFile(path, old));
    await session.query("ALTER TABLE t RENAME TO moved; OPTIMIZE moved");
    await assertBothRead(session, [{ path: session.table("moved").location }]);
  });

  it("read the same from the public tables, at every version", async function () {
    const folder = publicData(this, "delta");
    // delta-rs cannot read widened types, and overflows on the year 9999.
    const beyondPeer = ["type-widening", "table_with_edge_timestamps"];
    const names = readdirSync(folder).filter((name) => !name.endsWith(".txt") && !beyondPeer.includes(name));
    await assertBothRead(
      session,
      names.flatMap((name) => everyVersion(join(folder, name))),
    );
  });
});
