import assert from "node:assert/strict";
import { openWorkspace } from "./workspace.js";

/** Large enough for a write to take its types from a sample. */
const ROWS = 25_000;
const note = "x".repeat(80);
const csv = Array.from({ length: ROWS }, (_, i) => `${i},${i}.25,2024-01-31,true,${note},\n`).join("");
const json = Array.from({ length: ROWS }, (_, i) => `{"id":${i},"note":"${note}"}\n`).join("");

/** A last record that the sample did not foresee, with what it must come out as. */
const surprises = {
  "nothing new": ["-1,2,2024-02-01,no,y,", [-1, 2, "2024-02-01", false, "y", null, null]],
  "a leading zero": ["-1,02,2024-02-01,no,y,", [-1, "02", "2024-02-01", false, "y", null, null]],
  "a fraction": ["-1.5,2,2024-02-01,no,y,", [-1.5, 2, "2024-02-01", false, "y", null, null]],
  "a day that does not exist": [
    "-1,2,2024-02-30,no,y,",
    [-1, 2, null, false, "y", null, '{"day":"2024-02-30"}'],
  ],
  "a value in an empty column": ["-1,2,2024-02-01,no,y,7", [-1, 2, "2024-02-01", false, "y", 7, null]],
  "a line break in quotes": ['-1,2,2024-02-01,no,"y\nz",', [-1, 2, "2024-02-01", false, "y\nz", null, null]],
};

describe("writing a large file in one pass", () => {
  for (const [name, [last, expected]] of Object.entries(surprises))
    it(`gives the types of the whole file when its last record has ${name}`, async () => {
      const { save, read, values } = await openWorkspace({
        "a.csv": `id,amount,day,ok,note,spare\n${csv}${last}\n`,
      });
      assert.equal((await save(read("a.csv"), "t")).rows, ROWS + 1);
      assert.deepEqual(await values("SELECT * FROM t WHERE id < 0"), [expected]);
    });

  it("quarantines a broken last record, even under a filter that leaves it out", async () => {
    const { save, read, quarantined } = await openWorkspace({
      "a.csv": `id,amount,day,ok,note,spare\n${csv}1,2\n`,
      "b.json": `${json}{"id":`,
    });
    for (const file of ["a.csv", "b.json"])
      await save(`SELECT id FROM (${read(file)}) WHERE id = 7`, file[0]);
    assert.deepEqual(await quarantined(), [
      ["a.csv", ROWS + 2, "expected 6 fields but found 2"],
      ["b.json", ROWS + 1, "not valid JSON"],
    ]);
  });

  it("keeps a key that only the last record has", async () => {
    const { save, read, values } = await openWorkspace({ "a.json": `${json}{"id":-1,"ID":5,"late":true}\n` });
    await save(read("a.json"), "t");
    assert.deepEqual(await values("SELECT id, id_2, late FROM t WHERE id < 0"), [[-1, 5, true]]);
  });
});
