import assert from "node:assert/strict";
import { appendFileSync, cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { localPath } from "../../../lakehouse/delta/actions.js";
import { logFile, logFolder } from "../../../lakehouse/delta/log.js";
import { nativeString } from "../../../lakehouse/duckdb/quote.js";
import { quoteIdentifier } from "../../../lakehouse/sql/quote.js";
import { makeFolder, publicData } from "../../support/folders.js";
import { openLakehouse } from "../../support/lakehouse.js";

const byPath = (path) => `delta.${quoteIdentifier(path)}`;

describe("reading a Delta table", () => {
  let session, rows, value;
  beforeEach(async () => ({ session, rows, value } = await openLakehouse()));
  afterEach(() => session.close());

  describe("that others wrote", () => {
    // The counts are those of the data's SOURCES.md.
    for (const [name, counts] of Object.entries({
      simple_table: [5, 20, 5, 5, 3],
      "delta-0.2.0": [3, 6, 3, 6],
      "delta-0.8.0-partitioned": [7],
      "delta-0.8.0-special-partition": [2],
      "delta-0.8-empty": [1, 0],
      table_with_edge_timestamps: [2],
      table_with_column_mapping: [5],
      basic_partitioned: [3, 6],
      "basic-decimal-table": [4],
      "data-reader-timestamp_ntz": [0, 9],
      "table-with-dv-small": [10, 8],
      "type-widening": [1, 1, 2],
    })) {
      it(`gives ${name} at every version`, async function () {
        const table = byPath(publicData(this, "delta", name));
        for (const [version, count] of counts.entries())
          assert.equal((await rows(`SELECT * FROM ${table} VERSION AS OF ${version}`)).length, count);
        assert.equal(await value(`SELECT count(*) FROM ${table}`), counts.at(-1));
      });
    }

    it("gives INT96 timestamps of the year 9999", async function () {
      const table = byPath(publicData(this, "delta", "table_with_edge_timestamps"));
      assert.deepEqual(
        (await rows(`TABLE ${table}`)).map(([far]) => far.slice(0, 4)),
        ["9999", "9999"],
      );
    });

    it("gives an old row the same values once its types are widened", async function () {
      const table = byPath(publicData(this, "delta", "type-widening"));
      assert.equal(
        await value(`SELECT count(*) FROM (TABLE ${table} INTERSECT SELECT * FROM ${table} VERSION AS OF 0)`),
        1,
      );
    });
  });

  describe("with checkpoints", () => {
    let original, location;
    before(async () => {
      const { session } = await openLakehouse();
      await session.query("CREATE TABLE t (n INT, p STRING) PARTITIONED BY (p)");
      for (let n = 1; n <= 11; n++)
        await session.query(
          n === 5 ? "DELETE FROM t WHERE n = 4" : `INSERT INTO t VALUES (${n}, ${n % 2 ? "'odd'" : "NULL"})`,
        );
      original = session.table("t").location;
      await session.close();
    });
    beforeEach(() => cpSync(original, (location = makeFolder()), { recursive: true }));

    const checkpoint = () => logFile(location, 10, "checkpoint.parquet");
    const cleanLog = () => Array.from({ length: 10 }, (_, version) => rmSync(logFile(location, version)));
    const copy = (where, to) =>
      session.connection.run(
        `COPY (FROM read_parquet(${nativeString(checkpoint())}) WHERE ${where}) TO ${nativeString(to)} (FORMAT ${to.split(".").at(-1)})`,
      );
    const read = () => rows(`SELECT sum(n), count(p) FROM ${byPath(location)}`);
    const whole = [[66 - 5 - 4, 5]];

    it("needs no commit before the checkpoint, nor `_last_checkpoint`", async () => {
      cleanLog();
      assert.equal(
        JSON.parse(readFileSync(join(logFolder(location), "_last_checkpoint"), "utf8")).version,
        10,
      );
      rmSync(join(logFolder(location), "_last_checkpoint"));
      assert.deepEqual(await read(), whole);
      await assert.rejects(rows(`SELECT * FROM ${byPath(location)} VERSION AS OF 3`), /log has a gap/);
    });

    it("ignores a corrupt `_last_checkpoint`", async () => {
      cleanLog();
      writeFileSync(join(logFolder(location), "_last_checkpoint"), '{"version": 7');
      assert.deepEqual(await read(), whole);
    });

    it("reads one in parts, but not with a part missing", async () => {
      const part = (n) => logFile(location, 10, `checkpoint.000000000${n}.0000000002.parquet`);
      await copy("add IS NULL", part(1));
      await copy("add IS NOT NULL", `${part(2)}.later.parquet`);
      rmSync(checkpoint());
      cleanLog();
      await assert.rejects(read(), /log has a gap/);
      renameSync(`${part(2)}.later.parquet`, part(2));
      assert.deepEqual(await read(), whole);
    });

    it("reads a V2 checkpoint with a sidecar", async () => {
      const top = logFile(location, 10, "checkpoint.80a083e8-7026-4e79-81be-64bd76c43a11.json");
      mkdirSync(join(logFolder(location), "_sidecars"));
      await copy("add IS NOT NULL", join(logFolder(location), "_sidecars", "files.parquet"));
      await copy("metaData IS NOT NULL", top);
      const protocol = {
        minReaderVersion: 3,
        minWriterVersion: 7,
        readerFeatures: ["v2Checkpoint"],
        writerFeatures: ["v2Checkpoint"],
      };
      appendFileSync(
        top,
        [{ protocol }, { checkpointMetadata: { version: 10 } }, { sidecar: { path: "files.parquet" } }]
          .map((each) => JSON.stringify(each))
          .join("\n"),
      );
      rmSync(checkpoint());
      cleanLog();
      assert.deepEqual(await read(), whole);
    });

    it("names a checkpoint that it needs and cannot read", async () => {
      writeFileSync(checkpoint(), "PAR1");
      cleanLog();
      await assert.rejects(read(), /The checkpoint .*10\.checkpoint\.parquet cannot be read/);
    });

    it("refuses a gap, for writes too", async () => {
      rmSync(checkpoint());
      rmSync(logFile(location, 6));
      await assert.rejects(read(), /gap\. .*00006\.json is missing/);
      await assert.rejects(session.write("SELECT 1 AS n", byPath(location)), /gap/);
    });

    it("refuses a commit that is cut short", async () => {
      writeFileSync(logFile(location, 11), readFileSync(logFile(location, 11), "utf8").slice(0, -20));
      await assert.rejects(read(), /line 2 of .*00011\.json is not an action/);
    });
  });

  describe("with features", () => {
    /** Makes a table, and then a version with these changes to its definition. */
    async function evolve(protocol, edit = (metadata) => metadata) {
      await session.query("CREATE TABLE t AS SELECT 1 AS n");
      const { table, metadata } = await session.catalog.snapshot(session.table("t"));
      writeFileSync(
        logFile(table.location, 1),
        `${JSON.stringify({ protocol })}\n${JSON.stringify({ metaData: edit(metadata) })}`,
      );
    }
    const features = (readerFeatures, writerFeatures) => ({
      minReaderVersion: 3,
      minWriterVersion: 7,
      readerFeatures,
      writerFeatures,
    });

    it("refuses an unknown reader feature by name, and does not write over it", async () => {
      await evolve(features(["catalogManaged"], ["catalogManaged"]));
      for (const sql of ["SELECT * FROM t", "CREATE OR REPLACE TABLE t AS SELECT 2 AS n"])
        await assert.rejects(session.query(sql), /the Delta feature catalogManaged, which Assay cannot read/);
    });

    it("reads but does not change a table with an unknown writer feature", async () => {
      await evolve(features([], ["rowTracking"]));
      assert.equal(await value("SELECT n FROM t"), 1);
      for (const sql of [
        "INSERT INTO t VALUES (2)",
        "DELETE FROM t",
        "OPTIMIZE t",
        "VACUUM t",
        "RESTORE t VERSION AS OF 0",
        "COMMENT ON TABLE t IS 'x'",
      ])
        await assert.rejects(session.query(sql), /rowTracking, so Assay can read it but not change it/, sql);
    });

    it("finds columns by id, and refuses a field that it could only find by id", async () => {
      const mapped = (name, type, id) => ({
        name,
        type,
        nullable: true,
        metadata: { "delta.columnMapping.id": id, "delta.columnMapping.physicalName": `col-${id}` },
      });
      const fields = [
        mapped("n", "integer", 1),
        mapped("s", { type: "struct", fields: [mapped("inner", "string", 3)] }, 2),
      ];
      await evolve({ minReaderVersion: 2, minWriterVersion: 5 }, (metadata) => ({
        ...metadata,
        schemaString: JSON.stringify({ type: "struct", fields }),
        configuration: { "delta.columnMapping.mode": "id" },
      }));
      const { table, files } = await session.catalog.snapshot(session.table("t"));
      const store = (field) =>
        session.connection
          .run(`COPY (SELECT {"${field}": 'deep'} AS y, 7 AS x) TO ${nativeString(localPath(table.location, files[0].path))}
          (FIELD_IDS {x: 1, y: {__duckdb_field_id: 2, "${field}": 3}})`);
      await store("col-3");
      assert.deepEqual(await rows("SELECT * FROM t"), [[7, { inner: "deep" }]]);
      await store("other");
      await assert.rejects(rows("SELECT * FROM t"), /column mapping by id for the field inner/);
    });
  });

  describe("with a filter", () => {
    // The files of the second row are deleted, so a query passes only if it never opens them.
    for (const where of [
      "p = 'a'",
      "n < 5",
      "t.n IN (1, 2) AND s <> 'q'",
      "s = 'x' OR n BETWEEN 0 AND 3",
      "d < '2024-02-01'",
      "ts <= TIMESTAMP '2024-01-01 12:00:00'",
      "m IS NULL",
    ]) {
      it(`skips the files that cannot match ${where}`, async () => {
        await session.query(`CREATE TABLE t PARTITIONED BY (p) AS SELECT * FROM VALUES
          ('a', 1, 'x', DATE '2024-01-01', TIMESTAMP '2024-01-01 00:00:00', NULL),
          ('b', 9, 'y', DATE '2024-06-01', TIMESTAMP '2024-06-01 00:00:00', 1.5) AS v(p, n, s, d, ts, m)`);
        rmSync(join(session.table("t").location, "p=b"), { recursive: true });
        await assert.rejects(rows("SELECT n FROM t"));
        assert.deepEqual(await rows(`SELECT n FROM t WHERE ${where}`), [[1]]);
      });
    }

    it("keeps the files that statistics only seem to rule out", async () => {
      const long = "x".repeat(70);
      await session.query(`CREATE TABLE t AS SELECT 9007199254740993 AS n, '${long}z' AS s, TIMESTAMP '2024-01-01 00:00:00.0005' AS ts, double('NaN') AS d;
        INSERT INTO t VALUES (0, 'a', TIMESTAMP '2020-01-01 00:00:00', 0)`);
      for (const where of [
        "n > 9007199254740992",
        `s > '${long}y'`,
        "ts > '2024-01-01 00:00:00.0001'",
        "d > 5",
      ])
        assert.equal(await value(`SELECT count(*) FROM t WHERE ${where}`), 1, where);
      assert.equal(
        await value("SELECT count(*) FROM (SELECT 0 AS n) a LEFT JOIN t ON a.n = t.n WHERE t.s IS NULL"),
        0,
      );
    });
  });
});
