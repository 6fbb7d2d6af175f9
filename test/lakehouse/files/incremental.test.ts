import assert from "node:assert/strict";
import { appendFileSync, readdirSync, readFileSync, renameSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { fingerprintFiles } from "../../../lakehouse/files/fingerprint.js";
import { writeFiles } from "../../support/folders.js";
import { openWorkspace } from "./workspace.js";

async function openLanding(files, shared = {}) {
  const workspace = await openWorkspace(files, shared);
  const { save, read, values } = workspace;
  return {
    ...workspace,
    load: (options = {}, path = "in") =>
      save(read(path, { incremental: true, columns: { id: "int" }, ...options }), "t", { mode: "append" }),
    ids: async () => (await values("SELECT id FROM t ORDER BY id")).flat(),
  };
}

describe("incremental loading", () => {
  it("takes each file once, and commits nothing when none is new", async () => {
    const { load, ids, folder, quarantined } = await openLanding({ "in/a.csv": "id,x\n1,a\nbroken\n" });
    assert.equal((await load()).newFiles, 1);
    writeFiles(folder, { "in/b.json": '{"id": 2, "x": "b"}' });
    const second = await load();
    const third = await load();
    assert.deepEqual([second.newFiles, third.newFiles, third.rows, third.version], [1, 0, 0, second.version]);
    assert.deepEqual(await ids(), [1, 2]);
    assert.equal((await quarantined()).length, 1);
  });

  it("knows a file that was touched, or whose folder has moved", async () => {
    const { load, ids, folder } = await openLanding({ "in/a.csv": "id,x\n1,a\n" });
    await load();
    utimesSync(join(folder, "in/a.csv"), 1, 1);
    await load();
    renameSync(join(folder, "in"), join(folder, "moved"));
    await load({}, "moved");
    assert.deepEqual(await ids(), [1]);
  });

  for (const [name, start, more] of [
    ["a.csv", "id,x\n1,a\n", "2,b\n"],
    ["a.csv", "id,x\r\n1,a", "\r\n2,b"],
    ["a.csv", "id,x\n1,a\n", "\n2,b"],
    ["a.json", '{"id": 1}', '\n{"id": 2}\n'],
  ])
    it(`takes only the new lines of ${JSON.stringify(start)} + ${JSON.stringify(more)}`, async () => {
      const { load, ids, folder } = await openLanding({ [`in/${name}`]: start });
      await load();
      appendFileSync(join(folder, "in", name), more);
      await load();
      assert.deepEqual(await ids(), [1, 2]);
    });

  it("refuses a file that was loaded in the middle of a line", async () => {
    const { load, folder } = await openLanding({ "in/a.csv": "x,id\na,1" });
    await load();
    appendFileSync(join(folder, "in/a.csv"), "23\n");
    await assert.rejects(load(), /a\.csv has grown since it was loaded/);
  });

  it("does not count a file as loaded when the write fails", async () => {
    const { save, read, load, ids } = await openLanding({ "in/a.csv": "id,x\n1,a\n" });
    const expectations = [{ name: "never", condition: "id < 0", onViolation: "fail" }];
    await assert.rejects(save(read("in", { incremental: true }), "t", { mode: "append", expectations }));
    await load();
    assert.deepEqual(await ids(), [1]);
  });

  it("starts afresh after an overwrite", async () => {
    const { save, load, ids } = await openLanding({ "in/a.csv": "id,x\n1,a\n" });
    await load();
    await save("SELECT * FROM t WHERE false", "t");
    await load();
    assert.deepEqual(await ids(), [1]);
  });

  it("loads and quarantines once when four loaders race", async () => {
    const first = await openLanding({ "in/a.csv": "id,x\n1,a\nbroken\n", "in/b.csv": "id,x\n2,b\n" });
    const others = await Promise.all([1, 2, 3].map(() => openLanding({}, { folder: first.folder })));
    await Promise.all([first, ...others].map(({ load }) => load()));
    assert.deepEqual(await first.ids(), [1, 2]);
    assert.equal((await first.quarantined()).length, 1);
  });

  it("archives what it has loaded, and never over another file", async () => {
    const { load, ids, folder } = await openLanding({ "in/a.csv": "id,x\n1,a\n" });
    const archive = join(folder, "in/done");
    await load({ archive });
    writeFiles(folder, { "in/a.csv": "id,x\n22,b\n" });
    await load({ archive });
    assert.deepEqual(await ids(), [1, 22]);
    assert.deepEqual(readdirSync(join(folder, "in")), ["done"]);
    assert.deepEqual(
      ["a.csv", "a-2.csv"].map((name) => readFileSync(join(archive, name), "utf8")),
      ["id,x\n1,a\n", "id,x\n22,b\n"],
    );
  });
});

describe("the fingerprint of a read", () => {
  it("holds until a file changes", async () => {
    const { rows, read, activities, folder, session } = await openWorkspace({ "in/a.csv": "id,x\n1,a\n" });
    await rows(read("in"));
    const { path, fingerprint } = activities.find(({ kind }) => kind === "files_read");
    assert.equal(await fingerprintFiles(session.catalog.warehouse, path), fingerprint);
    appendFileSync(join(folder, "in/a.csv"), "2,b\n");
    assert.notEqual(await fingerprintFiles(session.catalog.warehouse, path), fingerprint);
  });
});
