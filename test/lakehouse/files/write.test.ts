import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readFiles } from "../../../lakehouse/files/read.js";
import { writeFiles } from "../../../lakehouse/files/write.js";
import { openWorkspace } from "./workspace.js";

const events = String.raw`
  SELECT id, note, CAST(seen AS TIMESTAMP) AS seen, year, month FROM VALUES
    (1, 'a "b",\nc\\', '2024-01-31 10:00:00.25', '2024', '01'), (2, NULL, '2024-02-01 00:00:00', '2024', '02')
    AS t(id, note, seen, year, month)`;
const listing = (folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /part-/.test(name))
    .map((name) => name.replaceAll("\\", "/"))
    .sort();

describe("writing files", () => {
  for (const format of ["ndjson", "csv", "parquet"])
    it(`writes ${format} that reads back the same, partitions included`, async () => {
      const { session, rows } = await openWorkspace();
      const written = await writeFiles(session, events, "/Volumes/a/b/c", { format, partitionBy: ["month"] });
      assert.deepEqual([written.files, written.rows], [2, 2]);
      const back = readFiles(session, "/Volumes/a/b/c", { columns: { year: "string" } });
      assert.deepEqual(
        await rows(`SELECT id, note, seen, year, month FROM (${back}) ORDER BY id`),
        await rows(`${events} ORDER BY id`),
      );
    });

  it("makes plain folders, replaces them on an overwrite and adds to them on an append", async () => {
    const { session, folder } = await openWorkspace();
    const [out, options] = [join(folder, "out"), { partitionBy: ["year", "month"], folderStyle: "plain" }];
    await writeFiles(session, events, out, options);
    assert.deepEqual(listing(out), ["2024/01/part-00000.json", "2024/02/part-00000.json"]);
    await writeFiles(session, `${events} WHERE id = 2`, out, options);
    assert.deepEqual(listing(out), ["2024/02/part-00000.json"]);
    await writeFiles(session, events, out, { ...options, mode: "append" });
    assert.equal(listing(out).length, 3);
  });

  it("keeps a partition value from leading out of the folder", async () => {
    const { session, folder, values, read } = await openWorkspace();
    const query = "SELECT * FROM VALUES (1, '..'), (2, '../x'), (3, NULL), (4, '_x') AS t(n, p)";
    await writeFiles(session, query, join(folder, "out"), { partitionBy: ["p"], folderStyle: "plain" });
    assert.deepEqual(await values(`SELECT sum(n) FROM (${read("out")})`), [[10]]);
  });

  for (const mode of ["overwrite", "append"])
    it(`keeps the rows of an empty value and of null, which share a plain folder, on an ${mode}`, async () => {
      const { session, folder, values, read } = await openWorkspace();
      const query =
        "SELECT * FROM VALUES (1, '', 'a'), (2, NULL, 'a'), (4, 'x', ''), (8, 'x', NULL) AS t(n, p, q)";
      const options = { partitionBy: ["p", "q"], folderStyle: "plain", mode };
      assert.equal((await writeFiles(session, query, join(folder, "out"), options)).files, 4);
      assert.deepEqual(await values(`SELECT sum(n) FROM (${read("out")})`), [[15]]);
    });

  it("keeps the old files when the query fails", async () => {
    const { session, folder } = await openWorkspace();
    await writeFiles(session, events, join(folder, "out"));
    await assert.rejects(
      writeFiles(session, `SELECT CAST(note AS INT) AS n FROM (${events})`, join(folder, "out")),
    );
    assert.ok(listing(join(folder, "out")).length > 0);
    assert.deepEqual(
      readdirSync(folder).filter((name) => name !== ".assay"),
      ["out"],
    );
  });

  it("refuses to overwrite a folder of the user's own", async () => {
    const { session, folder } = await openWorkspace({ "thesis/draft.txt": "years of work" });
    await assert.rejects(writeFiles(session, events, join(folder, "thesis")), /holds other files/);
    assert.deepEqual(readdirSync(join(folder, "thesis")), ["draft.txt"]);
  });

  it("keeps text from running as a formula in CSV", async () => {
    const { session, folder } = await openWorkspace();
    await writeFiles(
      session,
      "SELECT '=1+1' AS a, '-5' AS b, -5 AS c, '@x' AS d, '-x' AS e",
      join(folder, "out"),
      { format: "csv" },
    );
    assert.equal(
      readFileSync(join(folder, "out/part-00000.csv"), "utf8"),
      "a,b,c,d,e\n'=1+1,-5,-5,'@x,'-x\n",
    );
  });
});
