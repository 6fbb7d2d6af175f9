import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { writeFiles } from "../../support/folders.js";
import { openWorkspace } from "../files/workspace.js";

const columns = { id: { type: "string", required: true }, at: { type: "timestamp", required: true } };
const feed = { columns, otherColumns: "ignore", origin: true };
const record = (id, at = "2024-01-31T10:00:00Z") => JSON.stringify({ id, at, note: "kept" });
const once = { name: "id is unique", unique: ["id"], onViolation: "drop" };
const amounts = "SELECT * FROM VALUES (1, 10), (2, -5), (3, NULL), (4, 7) AS t(id, amount)";
const positive = (onViolation) => ({ name: "positive", condition: "amount > 0", onViolation });

describe("expectations", () => {
  it("keeps and counts the rows that break a warning, null included", async () => {
    const { save, values } = await openWorkspace();
    const written = await save(amounts, "t", { expectations: [positive(undefined)] });
    assert.deepEqual(written.expectations, [{ ...positive("warn"), passed: 2, failed: 2 }]);
    assert.deepEqual(await values("SELECT count(*) FROM t"), [[4]]);
  });

  it("sends dropped rows to quarantine whole, and only once however often it runs", async () => {
    const { save, values } = await openWorkspace();
    for (const mode of ["overwrite", "overwrite", "append"]) {
      const { rows, quarantined } = await save(amounts, "t", { mode, expectations: [positive("drop")] });
      assert.deepEqual([rows, quarantined], [2, 2]);
    }
    const found = await values("SELECT table_name, record, reason FROM quarantine ORDER BY record");
    assert.deepEqual(
      found.map(([table, text, reason]) => [
        table,
        JSON.parse(text).id,
        JSON.parse(text).amount ?? null,
        reason,
      ]),
      [
        ["main.default.t", 2, -5, "positive"],
        ["main.default.t", 3, null, "positive"],
      ],
    );
  });

  it("writes nothing when a row breaks a fail, and leaves no file behind", async () => {
    const { save, values, session } = await openWorkspace();
    await save("SELECT 0 AS id, 1 AS amount", "t");
    await assert.rejects(
      save(amounts, "t", { expectations: [positive("fail")] }),
      /2 of 4 rows failed the expectation "positive" \(amount > 0\)/,
    );
    assert.deepEqual(await values("SELECT * FROM t"), [[0, 1]]);
    assert.equal(
      readdirSync(session.table("t").location).filter((name) => name.endsWith(".parquet")).length,
      1,
    );
  });

  it("names the file and line of the first row that fails", async () => {
    const { save, read } = await openWorkspace({ "a.csv": "id,amount\n1,5\n2,-1\n3,-2\n" });
    await assert.rejects(
      save(read("a.csv", { origin: true }), "t", { expectations: [positive("fail")] }),
      /a\.csv:3\./,
    );
  });

  it("applies to a merge", async () => {
    const { save, values } = await openWorkspace();
    await save("SELECT 2 AS id, 1 AS amount", "t");
    await save(amounts, "t", { mode: "merge", mergeKeys: ["id"], expectations: [positive("drop")] });
    assert.deepEqual(await values("SELECT * FROM t ORDER BY id"), [
      [1, 10],
      [2, 1],
      [4, 7],
    ]);
  });

  it("gives a key to the first sound row, and to none if the table has it", async () => {
    const { save, read, values, quarantined } = await openWorkspace({
      "a.csv": "id,amount\n1,-1\n1,2\n1,3\n,4\n,5\n",
      "b.csv": "id,amount\n1,6\n2,7\n",
    });
    for (const file of ["a.csv", "b.csv"])
      await save(read(file, { origin: true }), "t", {
        mode: "append",
        expectations: [positive("drop"), once],
      });
    assert.deepEqual((await values("SELECT amount FROM t ORDER BY 1")).flat(), [2, 4, 5, 7]);
    assert.deepEqual(await quarantined(), [
      ["a.csv", 2, "positive"],
      ["a.csv", 4, once.name],
      ["b.csv", 2, once.name],
    ]);
  });

  it("counts repeats of a key of two columns", async () => {
    const { save } = await openWorkspace();
    const pairs = "SELECT * FROM VALUES (1, 1), (1, 2), (1, 1), (1, NULL), (1, NULL) AS t(a, b)";
    for (const mode of ["overwrite", "append"]) {
      const { expectations } = await save(pairs, mode, {
        mode,
        expectations: [{ name: "pair", unique: ["a", "b"] }],
      });
      assert.deepEqual([expectations[0].passed, expectations[0].failed], [4, 1]);
    }
  });

  it("says which expectation or option is wrong", async () => {
    const { save } = await openWorkspace();
    await assert.rejects(
      save(amounts, "t", { expectations: [{ name: "x", condition: "amont > 0" }] }),
      /expectation "x".*amont/s,
    );
    await assert.rejects(save(amounts, "t", { expectations: [positive("skip")] }), /onViolation is "skip"/);
    await assert.rejects(save(amounts, "t", { expectation: [] }), /Did you mean "expectations"/);
  });
});

describe("quarantine", () => {
  it("is there and empty after a clean load", async () => {
    const { save, read, rows, quarantined } = await openWorkspace({
      "in/a.json": `${record("a")}\n\n${record("b")}`,
    });
    const written = await save(`SELECT *, _record AS report FROM (${read("in", feed)})`, "t", {
      expectations: [once],
    });
    assert.deepEqual([written.rows, written.quarantined, written.expectations[0].passed], [2, 0, 2]);
    assert.deepEqual(await rows("SELECT * FROM t WHERE id = 'b'"), [
      { id: "b", at: "2024-01-31T10:00:00Z", _rescued_data: null, report: record("b") },
    ]);
    assert.deepEqual(await quarantined(), []);
  });

  const faults = {
    '{"id": "x", "at":': "not valid JSON",
    "[1, 2]": "not a JSON object",
    '{"at": "2024-01-31"}': "id is missing",
    [record(" ")]: "id is missing",
    [record("x", "soon")]: "at is not a valid timestamp",
    [record("x", "2024-02-30T10:00:00Z")]: "at is not a valid timestamp",
    [record("a")]: once.name,
  };
  for (const [line, reason] of Object.entries(faults))
    it(`takes ${line} with its file and line`, async () => {
      const { save, read, values, quarantined } = await openWorkspace({
        "in/1.json": `${record("a")}\n${record("b")}\n\n\n`,
        "in/2.json": `${record("c")}\n\n${line}\n${record("d")}\n`,
      });
      const written = await save(read("in", feed), "t", { expectations: [once] });
      assert.deepEqual([written.rows, written.quarantined], [4, 1]);
      assert.deepEqual(await quarantined(), [["in/2.json", 3, reason]]);
      assert.deepEqual(await values("SELECT record FROM quarantine"), [[line]]);
    });

  it("takes a broken record that the query would have filtered out", async () => {
    const { save, read, quarantined } = await openWorkspace({
      "a.json": `${record("a")}\n{"at": "2024-01-31T10:00:00Z"}`,
    });
    await save(`SELECT count(*) AS n FROM (${read("a.json", feed)}) WHERE id = 'a'`, "t");
    assert.deepEqual(await quarantined(), [["a.json", 2, "id is missing"]]);
  });

  it("gives true line numbers to a query that keeps them", async () => {
    const { save, read, values } = await openWorkspace({ "a.json": `${record("a")}\n\n${record("b")}` });
    await save(`SELECT id, _line AS line FROM (${read("a.json", feed)})`, "t");
    assert.deepEqual(await values("SELECT * FROM t ORDER BY id"), [
      ["a", 1],
      ["b", 3],
    ]);
  });

  it("follows a read through a temporary view", async () => {
    const { save, read, session, quarantined } = await openWorkspace({ "a.csv": "a,b\n1,2\n3\n" });
    await session.query(`CREATE TEMPORARY VIEW v AS ${read("a.csv")}`);
    await save("SELECT a FROM v", "t");
    assert.deepEqual(await quarantined(), [["a.csv", 3, "expected 2 fields but found 1"]]);
  });

  it("forgets a table's rejects when it is rebuilt from mended files, and keeps those of others", async () => {
    const { save, read, folder, values } = await openWorkspace({ "a.csv": "a,b\n1,2\n3\n" });
    await save(read("a.csv"), "t");
    await save(read("a.csv"), "other");
    writeFiles(folder, { "a.csv": "a,b\n1,2\n3,4\n" });
    await save(read("a.csv"), "t");
    assert.deepEqual(await values("SELECT table_name FROM quarantine"), [["main.default.other"]]);
  });

  it("is replaced by a warning where a frame is only queried", async () => {
    const { rows, read, warnings } = await openWorkspace({ "a.csv": 'a,b\n1,2\n"3,4\n5,6\n' });
    assert.equal((await rows(read("a.csv"))).length, 2);
    assert.match(warnings(), /a\.csv:3: a quote is never closed\. Broken records are left out/);
    await assert.rejects(rows(read("a.csv", { onBroken: "fail" })), /a\.csv:3: a quote is never closed\.$/);
  });
});
