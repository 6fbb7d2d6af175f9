import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { ConflictError } from "../../../lakehouse/delta/commit.js";
import { tagsOf } from "../../../lakehouse/tags.js";
import { openLakehouse } from "../../support/lakehouse.js";
import { EVERY_TYPE, everyTypeRows, scalars } from "./every-type.js";

describe("writing a table", () => {
  let session, rows, objects, activity;
  beforeEach(async () => ({ session, rows, objects, activity } = await openLakehouse()));
  afterEach(() => session.close());

  const append = (query, options = {}) => session.write(query, "t", { mode: "append", ...options });

  for (const [title, partitionBy] of [
    ["in files", []],
    ["as partitions", Object.keys(scalars).slice(0, 7)],
    ["as other partitions", Object.keys(scalars).slice(7)],
  ]) {
    it(`keeps every type ${title}`, async () => {
      await session.write(EVERY_TYPE, "t", { partitionBy });
      assert.deepEqual(await objects("SELECT * FROM t ORDER BY id"), everyTypeRows);
    });
  }

  it("keeps every type of rows that come from JavaScript", async () => {
    await session.write(await session.values(await session.query(EVERY_TYPE)), "t");
    assert.deepEqual(await objects("SELECT * FROM t ORDER BY id"), everyTypeRows);
  });

  it("keeps names and partition values that mean something to a file system or to SQL", async () => {
    const values = ["..", "a\\\\b", "[x]*?", "NULL", "a+b", "%2F", " "];
    await session.write(
      `SELECT 1 AS \`a "b".c\`, 2 AS file_index, 3 AS file_row_number, 4 AS c0, explode(array(${values.map((each) => `'${each}'`)})) AS \`p=q\``,
      "t",
      { partitionBy: ["p=q"] },
    );
    await session.query("UPDATE t SET c0 = 5");
    const expected = values
      .map((each) => each.replace("\\\\", "\\"))
      .sort()
      .map((each) => [1, 2, 3, 5, each]);
    assert.deepEqual(await rows("SELECT * FROM t ORDER BY 5"), expected);
  });

  it("reports what it read and wrote, with versions and lineage", async () => {
    await session.write("SELECT 1 AS a", "t");
    await session.write("SELECT a + 1 AS b, 0 AS c FROM t", "other.u");
    assert.deepEqual(activity.slice(1), [
      { kind: "table_read", table: "main.default.t", version: 0 },
      {
        kind: "table_written",
        table: "main.other.u",
        version: 0,
        operation: "WRITE",
        rows: 1,
        columns: { b: [{ table: "main.default.t", column: "a" }] },
      },
    ]);
  });

  it("matches columns and fields by name, in any case, and fills the missing with null", async () => {
    await append("SELECT 1L AS a, 'x' AS b, named_struct('p', 1, 'q', 2) AS s");
    await append("SELECT named_struct('Q', 4, 'p', 3) AS s, 2 AS A");
    await append("SELECT 3 AS a, NULL AS b");
    assert.deepEqual(await rows("SELECT * FROM t ORDER BY a"), [
      [1, "x", { p: 1, q: 2 }],
      [2, null, { p: 3, q: 4 }],
      [3, null, null],
    ]);
  });

  it("refuses rows that do not fit, and leaves the table as it was", async () => {
    await append("SELECT 1 AS amount, 'x' AS name");
    await assert.rejects(
      append("SELECT 1 AS amuont"),
      /no column "amuont"\. Did you mean "amount"\?.*mergeSchema/,
    );
    await assert.rejects(
      append("SELECT 1.5 AS amount"),
      /"amount" of main.default.t is int, but the rows have decimal/,
    );
    await assert.rejects(append("SELECT 5000000000 AS amount"), /out of range/);
    await assert.rejects(session.write("SELECT 'x' AS amount", "t"), /overwriteSchema/);
    await assert.rejects(append("SELECT 1 AS amount, 2 AS AMOUNT"), /two columns are named/);
    await assert.rejects(
      append("SELECT 1 AS amount", { partitionBy: ["name"] }),
      /partitioned by nothing, not by name/,
    );
    assert.equal(await session.catalog.maybeVersion("t"), 0);
    assert.equal(readdirSync(session.table("t").location).length, 2);
  });

  it("adds columns and fields on request", async () => {
    await append("SELECT 1 AS a, named_struct('p', 1) AS s");
    await append("SELECT 2 AS a, named_struct('p', 2, 'q', 'new') AS s, true AS b", { mergeSchema: true });
    assert.deepEqual(await rows("SELECT * FROM t ORDER BY a"), [
      [1, { p: 1, q: null }, null],
      [2, { p: 2, q: "new" }, true],
    ]);
    await session.write("SELECT 'z' AS z", "t", { overwriteSchema: true });
    assert.deepEqual(await objects("SELECT * FROM t"), [{ z: "z" }]);
    assert.deepEqual(await objects("SELECT * FROM t VERSION AS OF 0"), [{ a: 1, s: { p: 1 } }]);
  });

  it("merges by keys, where null matches null", async () => {
    const merge = (values) =>
      session.write(`SELECT * FROM VALUES ${values} AS v(k, n)`, "t", { mode: "merge", mergeKeys: ["k"] });
    await merge("(1, 1), (NULL, 1)");
    await merge("(NULL, 2), (2, 2)");
    assert.deepEqual(await rows("SELECT * FROM t ORDER BY k"), [
      [null, 2],
      [1, 1],
      [2, 2],
    ]);
  });

  it("refuses rows outside what they replace", async () => {
    await append("SELECT 1 AS a");
    await assert.rejects(
      session.write("SELECT 2 AS a", "t", { replaceWhere: "a = 1" }),
      /replaceWhere condition \(a = 1\)/,
    );
  });

  it("stores tags, passes `personal` on to plain copies, and keeps tags through an overwrite", async () => {
    const tags = async (name) => (await session.catalog.describeTable(name)).columns.map(tagsOf);
    await session.write("SELECT 'Ann' AS name, 1 AS n", "t", { tags: { name: "personal" } });
    await session.write("SELECT 'Bo' AS name, 2 AS n", "t");
    await session.write("SELECT name AS who, length(name) AS size, name AS cleared FROM t", "u", {
      tags: { cleared: [] },
    });
    assert.deepEqual(
      [await tags("t"), await tags("u")],
      [
        [["personal"], []],
        [["personal"], [], []],
      ],
    );
  });

  it("commits facts with the rows, once, and takes them back with RESTORE", async () => {
    await append("SELECT 1 AS a", { facts: { after: 0, entries: ["one"] } });
    await assert.rejects(append("SELECT 1 AS a", { facts: { after: 0, entries: ["again"] } }), ConflictError);
    const { sequence } = await session.facts("t");
    await assert.rejects(
      append("SELECT raise_error('no') AS a", { facts: { after: sequence, entries: ["failed"] } }),
      /no/,
    );
    await append("SELECT 2 AS a", { facts: { after: sequence, entries: ["two"] } });
    assert.deepEqual((await session.facts("t")).entries, ["one", "two"]);
    await session.query("RESTORE t TO VERSION AS OF 0");
    assert.deepEqual((await session.facts("t")).entries, ["one"]);
    await session.write("SELECT 3 AS a", "t");
    assert.deepEqual((await session.facts("t")).entries, []);
  });

  it("refuses names that would leave the warehouse", async () => {
    for (const name of ["`..`.x", "a/b", "`a b`", "con", ""])
      await assert.rejects(async () => session.write("SELECT 1 AS a", name), /cannot name a/);
  });
});
