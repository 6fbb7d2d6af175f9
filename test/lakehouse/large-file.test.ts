import assert from "node:assert/strict";
import { openLakehouse } from "../support/lakehouse.js";

const ROWS = 50_000;

describe("a table that is one large file", () => {
  async function open(more = "id AS other") {
    const lake = await openLakehouse();
    await lake.session.write(
      `SELECT CAST(id AS INT) AS id, md5(CAST(id AS STRING)) AS digest, timestamp_seconds(id) AS at, ${more}
       FROM range(${ROWS})`,
      "t",
    );
    const native = async () => {
      const { sql } = await lake.session.pin("SELECT * FROM t");
      return lake.session.connection.translate(sql);
    };
    return { ...lake, native };
  }

  it("is read without the schema that would keep DuckDB to one thread", async () => {
    const { native, rows } = await open();
    assert.doesNotMatch(await native(), /schema =/);
    assert.deepEqual(await rows("SELECT count(*), sum(id), CAST(max(at) AS STRING) FROM t"), [
      [ROWS, (ROWS * (ROWS - 1)) / 2, "1970-01-01 13:53:19"],
    ]);
  });

  it("gives null for a column that the table gained later", async () => {
    const { session, rows } = await open();
    await session.query("ALTER TABLE t ADD COLUMN later STRING");
    assert.deepEqual(await rows("SELECT count(later), count(digest) FROM t"), [[0, ROWS]]);
  });

  for (const name of ["other", "file_row_number", "file_index"]) {
    it(`merges into the right rows, with a column named ${name}`, async () => {
      const { session, rows } = await open(`7 AS ${name}`);
      await session.query(
        "MERGE INTO t USING (SELECT 123 AS id) AS s ON t.id = s.id WHEN MATCHED THEN UPDATE SET digest = 'new'",
      );
      assert.deepEqual(await rows(`SELECT id, ${name} FROM t WHERE digest = 'new'`), [[123, 7]]);
      assert.deepEqual(await rows("SELECT count(*) FROM t"), [[ROWS]]);
    });
  }
});
