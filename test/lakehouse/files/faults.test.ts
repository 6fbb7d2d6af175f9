import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { ingest } from "../../../lakehouse/files/ingest.js";
import { bundle, REPO } from "../../support/cli.js";
import { makeFolder, writeFiles } from "../../support/folders.js";
import { openWorkspace } from "./workspace.js";

const killer = `--import=${new URL("killer.js", import.meta.url).href}`;
const command = ["ingest", "in", "--table", "t", "--archive", "done"];

/** Five files with two rows each, of which one file has a broken line too. */
const delivery = Object.fromEntries(
  [0, 1, 2, 3, 4].map((n) => [
    `in/${n}.csv`,
    `id,note\n${2 * n},a\n${n === 1 ? "broken\n" : ""}${2 * n + 1},b\n`,
  ]),
);

/** Runs the command in a copy of a folder, and then again with no fault. Gives the first run's output. */
async function killAndRerun(start, step, earlierIds) {
  const folder = makeFolder();
  cpSync(start, folder, { recursive: true });
  const killed = await bundle(command, {
    cwd: folder,
    env: { NODE_OPTIONS: killer, KILL_AFTER: String(step) },
  });
  const { session, values, quarantined } = await openWorkspace({}, { folder });
  const ids = async () => (await values("SELECT id FROM t ORDER BY id")).flat();
  const all = [...Array(10).keys(), ...earlierIds];
  const at = `after step ${step}`;

  for (const table of await session.catalog.listTables()) {
    const [[count]] = await values(
      `SELECT count(*) FROM ${table} WHERE ${table.endsWith(".t") ? "id" : "line"} >= 0`,
    );
    if (table.endsWith(".t"))
      assert.ok([earlierIds.length, all.length].includes(count), `${at}, a part was loaded`);
  }
  await ingest(session, join(folder, "in"), "t", { read: { archive: join(folder, "done") }, save: {} });
  assert.deepEqual(await ids(), all, at);
  assert.deepEqual(await quarantined(), [["in/1.csv", 3, "expected 2 fields but found 1"]], at);
  assert.deepEqual(readdirSync(join(folder, "in")), [], at);
  const archived = readdirSync(join(folder, "done")).map((name) => [
    `in/${name}`,
    readFileSync(join(folder, "done", name), "utf8"),
  ]);
  assert.deepEqual(Object.fromEntries(archived), delivery, at);
  return killed;
}

/** Kills the command after each of its steps in turn, and says how many there were. */
async function killEverywhere(start, earlierIds) {
  const whole = await killAndRerun(start, "never", earlierIds);
  const total = Number(/steps: (\d+)/.exec(whole.stderr)[1]);
  const steps = Array.from({ length: total }, (_, i) => i + 1);
  const work = async () => {
    for (let step = steps.pop(); step; step = steps.pop())
      assert.notEqual((await killAndRerun(start, step, earlierIds)).code, 0, `step ${step} was not reached`);
  };
  await Promise.all([work(), work()]);
  return total;
}

describe("faults while loading", () => {
  it("loses and doubles nothing when the process is killed, at 100 points or more", async function () {
    this.timeout(900_000);
    const creating = await killEverywhere(makeFolder(delivery), []);

    // The eleventh commit also writes a checkpoint.
    const { folder, save } = await openWorkspace(delivery);
    const earlier = Array.from({ length: 10 }, (_, i) => 100 + i);
    for (const id of earlier)
      await save(
        `SELECT CAST(${id} AS BIGINT) AS id, 'c' AS note, CAST(NULL AS STRING) AS _rescued_data`,
        "t",
        { mode: "append" },
      );
    const appending = await killEverywhere(folder, earlier);
    assert.ok(creating + appending >= 100, `There were only ${creating} + ${appending} points.`);
  });

  it("keeps the last version and the file when the disk takes no more", async function () {
    if (process.platform === "win32") this.skip();
    const { folder, values } = await openWorkspace({ "in/a.csv": "id,note\n1,a\n" });
    await bundle(command, { cwd: folder });
    const rows = Array.from({ length: 50_000 }, (_, i) => `${i},note ${i * 7919}\n`);
    writeFiles(folder, { "in/b.csv": `id,note\n${rows.join("")}` });
    const limited = [
      "-c",
      'ulimit -f 64 && exec "$@"',
      "sh",
      process.execPath,
      join(REPO, "dist/bundle.js"),
      ...command,
    ];
    await assert.rejects(promisify(execFile)("sh", limited, { cwd: folder }), {
      code: 1,
      stderr: /File too large/,
    });
    assert.deepEqual(
      [await values("SELECT count(*) FROM t"), readdirSync(join(folder, "in"))],
      [[[1]], ["b.csv"]],
    );
    await bundle(command, { cwd: folder });
    assert.deepEqual(await values("SELECT count(*) FROM t"), [[50_001]]);
  });

  it("takes each file once when four processes load the same folder", async () => {
    const { folder, values, quarantined } = await openWorkspace(delivery);
    const runs = await Promise.all([1, 2, 3, 4].map(() => bundle(command.slice(0, 4), { cwd: folder })));
    assert.deepEqual(
      runs.map(({ code, stderr }) => [code, stderr]),
      Array(4).fill([0, ""]),
    );
    assert.deepEqual(await values("SELECT count(*), count(DISTINCT id) FROM t"), [[10, 10]]);
    assert.equal((await quarantined()).length, 1);
  });
});
