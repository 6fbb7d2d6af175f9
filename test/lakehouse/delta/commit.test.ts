import assert from "node:assert/strict";
import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ConflictError } from "../../../lakehouse/delta/commit.js";
import { openLakehouse } from "../../support/lakehouse.js";

const WRITER = fileURLToPath(new URL("writer.ts", import.meta.url));
const UNSAFE = "SET spark.databricks.delta.retentionDurationCheck.enabled = false";

describe("a commit", () => {
  let session, warehouse, rows, value, rival;
  beforeEach(async () => {
    ({ session, warehouse, rows, value } = await openLakehouse());
    rival = (await openLakehouse({ warehouse })).session;
    await session.query(
      "CREATE TABLE t PARTITIONED BY (p) AS SELECT * FROM VALUES (1, 'a'), (2, 'b') AS v(n, p)",
    );
  });
  afterEach(() => Promise.all([session.close(), rival.close()]));

  /** Runs `theirs` after `ours` has written its files and before it commits. */
  function race(ours, theirs) {
    const { connection } = session;
    const writeFiles = connection.writeFiles;
    connection.writeFiles = async (...args) => {
      connection.writeFiles = writeFiles;
      const written = await connection.writeFiles(...args);
      await rival.query(theirs);
      return written;
    };
    return session.query(ours);
  }
  const numbers = async () => (await rows("SELECT n FROM t ORDER BY n")).flat();

  for (const [ours, theirs, expected] of [
    ["INSERT INTO t VALUES (3, 'a')", "INSERT INTO t VALUES (4, 'a')", [1, 2, 3, 4]],
    ["INSERT INTO t VALUES (3, 'a')", "DELETE FROM t", [3]],
    ["UPDATE t SET n = 5 WHERE p = 'a'", "INSERT INTO t VALUES (4, 'b')", [2, 4, 5]],
    ["UPDATE t SET n = 5 WHERE p = 'a'", "UPDATE t SET n = 6 WHERE p = 'b'", [5, 6]],
    ["OPTIMIZE t ZORDER BY n", "INSERT INTO t VALUES (4, 'a')", [1, 2, 4]],
    [
      "INSERT INTO t VALUES (3, 'a')",
      `DELETE FROM t WHERE n = 1; ${UNSAFE}; VACUUM t RETAIN 0 HOURS`,
      [2, 3],
    ],
  ]) {
    it(`of ${ours} lands beside ${theirs}`, async () => {
      await race(ours, theirs);
      assert.deepEqual(await numbers(), expected);
    });
  }

  for (const [ours, theirs, expected] of [
    ["UPDATE t SET n = 5 WHERE p = 'a'", "UPDATE t SET n = 6 WHERE n = 1", [2, 6]],
    ["UPDATE t SET n = 5 WHERE p = 'a'", "INSERT INTO t VALUES (4, 'a')", [1, 2, 4]],
    ["INSERT OVERWRITE t VALUES (3, 'a')", "INSERT INTO t VALUES (4, 'c')", [1, 2, 4]],
    ["INSERT INTO t SELECT max(n) + 1, 'a' FROM t", "INSERT INTO t VALUES (3, 'c')", [1, 2, 3]],
    [
      "MERGE INTO t USING (SELECT 3 AS n, 'c' AS p) s ON t.n = s.n WHEN NOT MATCHED THEN INSERT *",
      "INSERT INTO t VALUES (3, 'c')",
      [1, 2, 3],
    ],
    ["INSERT INTO t VALUES (-1, 'a')", "ALTER TABLE t ADD CONSTRAINT positive CHECK (n > 0)", [1, 2]],
    ["OPTIMIZE t ZORDER BY n", "DELETE FROM t WHERE n = 1", [2]],
    ["INSERT INTO t VALUES (3, 'a')", "DROP TABLE t; CREATE TABLE t AS SELECT 9 AS n", [9]],
  ]) {
    it(`of ${ours} conflicts with ${theirs}`, async () => {
      await assert.rejects(race(ours, theirs), ConflictError);
      assert.deepEqual(await numbers(), expected);
    });
  }

  it("from four processes at once loses nothing", async () => {
    const writers = [0, 1, 2, 3].map((writer) => {
      const inserts = Array.from(
        { length: 15 },
        (_, i) => `INSERT INTO t VALUES (${3 + writer * 15 + i}, 'a')`,
      );
      return fork(WRITER, [warehouse, ...inserts], { execArgv: ["--import", "tsx"] });
    });
    await Promise.all(writers.map((writer) => once(writer, "message")));
    for (const writer of writers) writer.send("go");
    assert.deepEqual(
      await Promise.all(writers.map(async (writer) => (await once(writer, "exit"))[0])),
      [0, 0, 0, 0],
    );
    assert.deepEqual(
      await numbers(),
      Array.from({ length: 62 }, (_, i) => i + 1),
    );
    assert.equal(await session.catalog.maybeVersion("t"), 60);
  });

  // A limit on the size of files fails a write part-way, just as a full disk does.
  for (const [what, statement] of [
    ["a data file", "INSERT OVERWRITE t SELECT CAST(id * 7919 % 1000003 AS INT), 'a' FROM range(200000)"],
    ["the log", "INSERT OVERWRITE t SELECT 1, CAST(id AS STRING) FROM range(400)"],
  ]) {
    it(`that runs out of room for ${what} leaves the last version`, async function () {
      if (process.platform === "win32") this.skip();
      const command = [process.execPath, "--import", "tsx", WRITER, warehouse, statement];
      const env = { ...process.env, TSX_DISABLE_CACHE: "1" };
      const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 64; exec "$@"', "sh", ...command], {
        encoding: "utf8",
        env,
      });
      assert.equal(status, 1);
      assert.match(stderr, /^AssayError: Could not write .*too large/i);
      assert.deepEqual(await numbers(), [1, 2]);
      const files = readdirSync(session.table("t").location, { recursive: true }).filter((name) =>
        name.includes("."),
      );
      assert.equal(files.length, 3, "two data files and one commit");
    });
  }

  describe("and VACUUM", () => {
    beforeEach(() => session.query("DELETE FROM t WHERE n = 1"));

    it("keeps recent versions readable unless it is told twice not to", async () => {
      assert.deepEqual(await rows("VACUUM t"), []);
      await assert.rejects(session.query("VACUUM t RETAIN 0 HOURS"), /keeps old files for 168 hours/);
      assert.equal((await rows("VACUUM t RETAIN 0 HOURS DRY RUN")).length, 1);
      assert.equal(await value("SELECT sum(n) FROM t VERSION AS OF 0"), 3);
      await session.query(`${UNSAFE}; VACUUM t RETAIN 0 HOURS`);
      await assert.rejects(session.query("SELECT sum(n) FROM t VERSION AS OF 0"), /VACUUM has removed it/);
      await assert.rejects(session.query("RESTORE t TO VERSION AS OF 0"), /VACUUM has removed/);
      assert.deepEqual(await numbers(), [2]);
    });

    it("removes what a killed writer left once it is old, and nothing that is not data", async () => {
      const [orphan, notes] = ["orphan.parquet", "notes.txt"].map((name) =>
        join(session.table("t").location, name),
      );
      for (const file of [orphan, notes]) {
        writeFileSync(file, "");
        utimesSync(file, 0, 0);
      }
      assert.deepEqual(await rows("VACUUM t"), [[orphan]]);
    });

    it("stops a RESTORE from bringing back a file that it is about to remove", async () => {
      const [[doomed]] = await rows(`${UNSAFE}; VACUUM t RETAIN 0 HOURS`);
      writeFileSync(doomed, "not removed yet");
      await assert.rejects(session.query("RESTORE t TO VERSION AS OF 0"), /VACUUM has removed/);
    });
  });
});
