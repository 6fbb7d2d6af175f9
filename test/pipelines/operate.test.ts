import assert from "node:assert/strict";
import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, bundleJson, isAlive, runEvents, startBundle, until } from "../support/cli.js";
import { makeFolder, writeFiles } from "../support/folders.js";
import { jobFiles } from "../support/notebooks.js";

/** Prints the ids of its kernel and of a child process, then spins until the file `go` exists. */
const HOLD = `import { spawn } from "node:child_process"; import { existsSync } from "node:fs";
console.log("pids", process.pid, spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]).pid);
while (!existsSync("go")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);`;

async function startHeld(job) {
  const cwd = makeFolder(
    jobFiles(
      { first: { code: "1" }, hold: { code: HOLD, after: ["first"] }, last: { code: "1", after: ["hold"] } },
      job,
    ),
  );
  const run = startBundle(["run", "job"], { cwd });
  const [, ...pids] = await until(() => /pids (\d+) (\d+)/.exec(run.output.stdout));
  return { ...run, cwd, gone: () => until(() => !pids.map(Number).some(isAlive)) };
}

describe("operating runs", () => {
  it("stops on Ctrl-C and leaves no process behind", async () => {
    const { child, done, gone } = await startHeld();
    child.kill("SIGINT");
    const { code, stdout } = await done;
    assert.equal(code, 1);
    assert.match(stdout, /first +SUCCESS.*\nhold +CANCELED.*\nlast +CANCELED/);
    await gone();
  });

  it("refuses a run past max_concurrent_runs, and cancels one from another process", async () => {
    const { cwd, done } = await startHeld();
    const second = await bundle(["run", "job"], { cwd });
    assert.equal(second.code, 1);
    assert.match(second.stderr, /already running \(run 1\)/);
    assert.match((await bundle(["cancel"], { cwd })).stdout, /Run 1 has ended: CANCELED/);
    assert.equal((await done).code, 1);
  });

  it("makes a run wait for its turn if the job queues", async () => {
    const { cwd, done } = await startHeld({ queue: { enabled: true } });
    const second = startBundle(["run", "job"], { cwd });
    await until(() => second.output.stderr.includes("Waiting for run 1"));
    assert.equal(second.output.stdout, "");
    writeFiles(cwd, { go: "" });
    assert.deepEqual([(await done).code, (await second.done).code], [0, 0]);
  });

  it("shows a run whose process died, holds no lock for it, and repairs it", async () => {
    const { child, cwd, gone } = await startHeld();
    child.kill("SIGKILL");
    await gone();
    appendFileSync(join(cwd, ".assay/runs/1/events.ndjson"), '{"event":"task_ou');
    assert.match((await bundle(["runs"], { cwd })).stdout, /1 +job +default +ABANDONED \(process died\)/);
    writeFiles(cwd, { go: "" });
    assert.deepEqual((await runEvents(["repair"], { cwd })).tasks, {
      first: "SKIPPED",
      hold: "SUCCESS",
      last: "SUCCESS",
    });
  });

  it("repairs with the run's parameters, values and branches, over several repairs", async () => {
    const needs = (file) =>
      `console.log(dbutils.widgets.get("p"), dbutils.widgets.get("id"), dbutils.jobs.taskValues.get("a", "v")); await dbutils.fs.head("${file}")`;
    const tasks = {
      a: { code: 'dbutils.jobs.taskValues.set("v", 7)' },
      if: { after: ["a"], condition_task: { op: "EQUAL_TO", left: "{{job.parameters.p}}", right: "typed" } },
      no: { after: ["if:false"], code: "1" },
      b: { after: ["if:true"], code: needs("one") },
      c: { after: ["b"], code: needs("two") },
    };
    const cwd = makeFolder(
      jobFiles(tasks, {
        parameters: [
          { name: "p", default: "" },
          { name: "id", default: "{{job.run_id}}" },
        ],
      }),
    );
    assert.equal((await runEvents(["run", "job", "--params", "p=typed"], { cwd })).code, 1);
    writeFiles(cwd, { one: "" });
    assert.deepEqual((await runEvents(["repair"], { cwd })).started, ["b", "c"]);
    writeFiles(cwd, { two: "" });
    const { code, started, printed } = await runEvents(["repair"], { cwd });
    assert.deepEqual([code, started, printed("c")], [0, ["c"], "typed 1 7\n"]);

    const [runs, first] = await Promise.all([bundleJson(["runs"], { cwd }), bundle(["runs", "1"], { cwd })]);
    assert.deepEqual(
      runs.map(({ run_id, state, repairs }) => [run_id, state, repairs]),
      [
        ["3", "SUCCESS", "2"],
        ["2", "FAILED", "1"],
        ["1", "FAILED", undefined],
      ],
    );
    assert.match(first.stdout, /── b\ntyped 1 7\nb.nb.ts:2:\d+: There is no file or folder at one/);
  });

  it("fails only the task that runs out of memory", async () => {
    const cwd = makeFolder(
      jobFiles({
        hog: { code: "const all = []; for (;;) all.push(new Array(1e6).fill(all.length))" },
        other: { code: "1" },
      }),
    );
    const { tasks, finished } = await runEvents(["run", "job"], {
      cwd,
      env: { NODE_OPTIONS: "--max-old-space-size=100" },
    });
    assert.deepEqual(tasks, { hog: "FAILED", other: "SUCCESS" });
    assert.match(finished("hog").failure.message, /ran out of memory/);
  });

  it("stores no secret and no token", async () => {
    const cwd = makeFolder(
      jobFiles(
        { a: { code: 'console.log(dbutils.secrets.get("s", "k"), dbutils.widgets.get("p"))' } },
        { parameters: [{ name: "p" }] },
      ),
    );
    const args = ["run", "job", "--params", "p=hunter2", "--engine", "sc://127.0.0.1:1/;token=hunter3"];
    const { code, stdout, stderr } = await bundle(args, { cwd, env: { ASSAY_SECRET_S_K: "hunter2" } });
    const files = readdirSync(join(cwd, ".assay"), { recursive: true }).filter((name) => /\.\w+$/.test(name));
    assert.deepEqual([code, files.length], [0, 3]);
    assert.doesNotMatch(
      [stdout, stderr, ...files.map((name) => readFileSync(join(cwd, ".assay", name), "utf8"))].join(),
      /hunter/,
    );
  });

  it("refuses a cloud task by name before anything starts", async () => {
    const cwd = makeFolder(
      jobFiles({ a: { code: "1" }, b: { after: ["a"], python_wheel_task: { package_name: "x" } } }),
    );
    const { code, stderr } = await bundle(["run", "job"], { cwd });
    assert.deepEqual([code, existsSync(join(cwd, ".assay"))], [1, false]);
    assert.match(stderr, /error: .*"b" cannot run here: Assay does not run a python_wheel_task/);
    assert.deepEqual((await runEvents(["run", "job", "--only", "a"], { cwd })).tasks, {
      a: "SUCCESS",
      b: "SKIPPED",
    });
  });

  it("refuses a run from a later release by its format", async () => {
    const cwd = makeFolder({ ".assay/runs/1/events.ndjson": '{"event":"run_started","format":2}\n' });
    assert.match((await bundle(["runs", "1"], { cwd })).stderr, /is in format 2.*Update Assay/);
  });
});
