import assert from "node:assert/strict";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { writeFiles } from "../../lakehouse/files/write.js";
import { openWorkspace } from "../lakehouse/files/workspace.js";
import { writeFiles as putFiles } from "../support/folders.js";
import { SPARK } from "./engine.js";

/** Two sessions on one folder and one warehouse. */
async function openBoth(files) {
  const spark = await openWorkspace(files, { engine: SPARK });
  return { spark, duckdb: await openWorkspace({}, { folder: spark.folder, engine: "duckdb" }) };
}

describe("files on Spark", () => {
  it("reads plain and untidy tables as DuckDB does, with the same lines", async () => {
    const header = "id,zip,note,amount,paid,ok\n";
    const { spark, duckdb } = await openBoth({
      "in/a+b 100%.csv": `${header}1,01001,"x, ""y"" \\",1234.5,2024-01-31 10:00:00,true\n2,, z ,N/A,2024-02-01T00:00:00+02:00,no\n`,
      "in/day=2/zipped.csv": gzipSync(`${header}3,1,a,1,1/31/24 1:05 PM,1\n`),
      "in/wrapped.csv": 'id,note\n4,"two\n5,lines"\n6,b,extra\n7,c\n',
      "in/wide.csv": iconv.encode("ID;Amount;Note\r\n8;1.234,5;Zoë\r\n", "utf-16le", { addBOM: true }),
    });
    const all = ({ rows, read }) =>
      rows(`SELECT * EXCEPT (_record) FROM (${read("in", { origin: true })}) ORDER BY id`);
    const expected = await all(duckdb);
    assert.deepEqual(
      expected.map(({ id, _line }) => [id, _line]),
      [
        [1, 2],
        [2, 3],
        [3, 2],
        [4, 2],
        [7, 5],
        [8, 2],
      ],
    );
    assert.deepEqual(await all(spark), expected);
    assert.equal(spark.warnings(), duckdb.warnings());
  });

  it("continues an incremental load that DuckDB began, with expectations and quarantine", async () => {
    const { spark, duckdb } = await openBoth({ "in/1.json": '{"id": 1, "n": 5}\n' });
    const columns = { id: { type: "bigint", required: true }, n: "double" };
    const expectations = [
      { name: "positive", condition: "n > 0", onViolation: "drop" },
      { name: "once", unique: ["id"], onViolation: "drop" },
    ];
    const load = ({ save, read }) =>
      save(read("in", { columns, incremental: true, origin: true }), "t", { mode: "append", expectations });
    await load(duckdb);
    const lines = [
      '{"id": 2, "n": 1.5}',
      "",
      '{"id": 1, "n": 1}',
      '{"id": 3, "n": -1}',
      '{"id": 4, "n": 1} {"id": 5}',
      '{"n": 1}',
      '{"id": 6,',
    ];
    putFiles(spark.folder, { "in/2.json": lines.join("\n") });
    const { rows, quarantined } = await load(spark);
    assert.deepEqual([rows, quarantined, (await load(duckdb)).newFiles], [1, 5, 0]);
    assert.deepEqual(await duckdb.values("SELECT id, n FROM t ORDER BY id"), [
      [1, 5],
      [2, 1.5],
    ]);
    assert.deepEqual(
      (await duckdb.quarantined()).map(([, line, reason]) => [line, reason]),
      [
        [3, "once"],
        [4, "positive"],
        [5, "not valid JSON"],
        [6, "id is missing"],
        [7, "not valid JSON"],
      ],
    );
  });

  it("writes files that both engines read back", async () => {
    const { spark, duckdb } = await openBoth({});
    const query = `SELECT id, ' a "b",\\nc' AS note, TIMESTAMP '2024-01-31 10:00:00.25' AS seen, concat('p/', id) AS part FROM range(2)`;
    const expected = await duckdb.rows(`${query} ORDER BY id`);
    const columns = { id: "bigint", note: "string", seen: "timestamp", part: "string" };
    for (const format of ["ndjson", "csv", "parquet"]) {
      const written = await writeFiles(spark.session, query, join(spark.folder, format), {
        format,
        partitionBy: ["part"],
      });
      assert.equal(written.rows, 2);
      const { rows, read } = format === "parquet" ? spark : duckdb;
      assert.deepEqual(
        await rows(`SELECT id, note, seen, part FROM (${read(format, { columns })}) ORDER BY id`),
        expected,
      );
    }
  });

  it("loads declared NDJSON in one pass, and quarantines when that pass meets a broken line", async () => {
    const { spark, duckdb } = await openBoth({
      "in/a.json": '{"id": "a", "at": "2024-01-31T10:00:00Z"}\n\n',
    });
    const options = { columns: { id: "string", at: "timestamp" }, otherColumns: "ignore", origin: true };
    const load = () => spark.save(spark.read("in", options), "t");
    await load();
    assert.deepEqual(await duckdb.values("SELECT * FROM t"), [["a", "2024-01-31T10:00:00Z", null]]);
    putFiles(spark.folder, {
      "in/b.json": '{"id": "b", "at": "31 Jan 2024"}\n{"id": "c", "at": "2024-01-31", oops}\n',
    });
    assert.equal((await load()).rows, 2);
    assert.deepEqual(await duckdb.quarantined(), [["in/b.json", 2, "not valid JSON"]]);
  });
});
