import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { claimFolder } from "../../lakehouse/scratch.js";
import { makeFolder } from "../support/folders.js";

describe("claiming a temporary folder", () => {
  it("removes those of ended processes, and no others", () => {
    const parent = makeFolder();
    const living = claimFolder(parent, "spill");
    const ended = living.replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ["-e", "0"]).pid}-`);
    for (const folder of [living, ended]) mkdirSync(folder);
    claimFolder(parent, "spill");
    assert.deepEqual([living, ended].map(existsSync), [true, false]);
  });
});
