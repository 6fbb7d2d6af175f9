import assert from "node:assert/strict";
import { openWorkspace } from "../../lakehouse/files/workspace.js";
import { bundle, bundleJson } from "../../support/cli.js";

describe("bundle ingest", () => {
  it("loads a file with no bundle, says what it set aside, and has nothing to do the second time", async () => {
    const { folder, values } = await openWorkspace({
      "a.csv": "Card;Paid;Amount\n007;01/02/2024;1,5\n008;03/04/2024;n/a\nbroken\n",
    });
    const run = () => bundle(["ingest", "a.csv", "--table", "c.s.t", "--date-order", "dmy"], { cwd: folder });
    const { stdout } = await run();
    assert.match(
      stdout,
      /Loaded 2 rows from 1 file into c\.s\.t.*\n1 broken record went to c\.s\.quarantine.\n1 row had a value/,
    );
    assert.match((await run()).stdout, /Nothing to do/);
    assert.deepEqual(await values("SELECT * FROM c.s.t ORDER BY card"), [
      ["007", "2024-02-01", 1.5, null],
      ["008", "2024-04-03", null, '{"amount":"n/a"}'],
    ]);
  });

  it("reads later files with the table's types, and adds columns only when asked", async () => {
    const { folder, save, values } = await openWorkspace({
      "a.csv": "zip,ok\n12345,1\n",
      "b.csv": "zip,ok\n5,maybe\n",
      "c.csv": "zip,ok,note\n1,no,x\n",
    });
    await save("SELECT '01001' AS zip, false AS ok", "t");
    const run = (...args) => bundle(["ingest", ...args, "--table", "t"], { cwd: folder });
    await run("a.csv");
    assert.deepEqual(await values("SELECT * FROM t ORDER BY zip"), [
      ["01001", false],
      ["12345", true],
    ]);
    const [misfit, wider] = await Promise.all([run("b.csv"), run("c.csv")]);
    assert.deepEqual([misfit.code, wider.code], [1, 1]);
    assert.match(misfit.stderr, /does not fit its column.*--merge-schema.*"ok":"maybe"/);
    assert.match(wider.stderr, /note.*--merge-schema/s);
    await run("*.csv", "--merge-schema");
    assert.deepEqual(await values("SELECT count(*), max(note), max(_rescued_data) FROM t"), [
      [4, "x", '{"ok":"maybe"}'],
    ]);
  });

  it("merges by key, and takes the columns of a file with no header", async () => {
    const { folder, values } = await openWorkspace({ "1.txt": "1|a\n2|b\n", "2.txt": "2|c\n|d\n" });
    const flags = [
      "--table",
      "t",
      "--no-header",
      "--types",
      "id=int,note=string",
      "--require",
      "id",
      "--mode",
      "merge",
      "--merge-keys",
      "id",
    ];
    await bundleJson(["ingest", "1.txt", ...flags], { cwd: folder });
    const result = await bundleJson(["ingest", "2.txt", ...flags], { cwd: folder });
    assert.deepEqual(result, {
      table: "main.default.t",
      version: 1,
      files: 1,
      rows: 1,
      quarantined: 1,
      rescued: 0,
    });
    assert.deepEqual(await values("SELECT id, note FROM t ORDER BY id"), [
      [1, "a"],
      [2, "c"],
    ]);
  });

  it("exits 1 on bad input and 2 on wrong usage, and makes no table", async () => {
    const { folder, session } = await openWorkspace({ "empty.csv": "", "none/_SUCCESS": "" });
    const runs = [["empty.csv"], ["none"], ["missing.csv"], ["empty.csv", "--mode", "merge"]];
    const results = await Promise.all(
      runs.map((args) => bundle(["ingest", ...args, "--table", "t"], { cwd: folder })),
    );
    assert.deepEqual(
      results.map(({ code }) => code),
      [1, 1, 1, 2],
    );
    assert.deepEqual(await session.catalog.listTables(), []);
  });
});
