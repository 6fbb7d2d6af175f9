import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Catalog } from "../../lakehouse/catalog.js";
import { makeFolder } from "../support/folders.js";
import { useRunner } from "../support/jobs.js";
import { jobFiles, notebook } from "../support/notebooks.js";

const FS = 'import fs from "node:fs";';
const print = (...names) =>
  `console.log(${names.map((name) => `dbutils.widgets.get("${name}")`).join(", ")})`;
/** Ends only once the other task has started too. */
const meet = (own, other) =>
  `${FS} fs.writeFileSync(${own}, ""); while (!fs.existsSync(${other})) await new Promise((go) => setTimeout(go, 10));`;

describe("running a job", () => {
  const runIn = useRunner();
  const run = (tasks, job, options) => runIn(makeFolder(jobFiles(tasks, job)), options);

  it("runs independent tasks side by side, and a chain on one warm kernel", async () => {
    assert.equal(
      (await run({ a: { code: meet('"a"', '"b"') }, b: { code: meet('"b"', '"a"') } })).result,
      "SUCCESS",
    );
    const { printed } = await run({
      a: { code: "console.log(process.pid)" },
      b: { code: "console.log(process.pid)", after: ["a"] },
    });
    assert.equal(printed("a"), printed("b"));
  });

  it("fails a task at its cell, marks what follows, and leaves the table at its last good version", async () => {
    const folder = makeFolder(
      jobFiles({
        a: {
          code: [
            "await sql`SELECT 1 AS n`.saveAsTable('t')",
            "await sql`SELECT CAST(IF(id < 9999, '1', 'x') AS INT) AS n FROM range(10000)`.saveAsTable('t')",
            "console.log('not reached')",
          ],
        },
        b: { code: "1", after: ["a"] },
        c: { code: "1", after: ["b"] },
        other: { code: "1" },
      }),
    );
    const { result, tasks, finished, printed } = await runIn(folder);
    assert.deepEqual(
      [result, tasks, printed("a")],
      ["FAILED", { a: "FAILED", b: "UPSTREAM_FAILED", c: "UPSTREAM_FAILED", other: "SUCCESS" }, ""],
    );
    assert.deepEqual([finished("a").failure.place.line, finished("a").failure.cell], [6, 1]);
    const { version, rows } = await new Catalog(join(folder, ".assay")).describeTable("t");
    assert.deepEqual([version, rows], [0, 1]);
    const { cells } = JSON.parse(readFileSync(join(folder, ".assay/runs/1", finished("a").notebook), "utf8"));
    assert.equal(cells[1].outputs[0].output_type, "error");
  });

  it("lets a job's parameter win over a task's, and resolves references once", async () => {
    const params = {
      p: "task",
      q: "{{job.parameters.p}}",
      r: "{{task.name}} {{job.run_id}} {{job.start_time.iso_date}}",
    };
    const { printed, events } = await run(
      { a: { code: print("p", "q", "r"), params } },
      { parameters: [{ name: "p", default: "job" }] },
      { params: { p: "{{task.name}}" } },
    );
    assert.equal(
      printed("a"),
      `{{task.name}} {{task.name}} a 1 ${events[0].invocation.identity.startTime.slice(0, 10)}\n`,
    );
  });

  it("passes task values on, and takes one branch of a condition", async () => {
    const { tasks, printed } = await run({
      count: { code: 'dbutils.jobs.taskValues.set("n", 10)' },
      many: {
        after: ["count"],
        condition_task: { op: "GREATER_THAN", left: "{{tasks.count.values.n}}", right: 9 },
      },
      yes: { after: ["many:true"], code: 'console.log(dbutils.jobs.taskValues.get("count", "n") + 1)' },
      no: { after: ["many:false"], code: "1" },
      afterNo: { after: ["no"], code: "1" },
      join: { after: ["yes", "no"], code: "1" },
    });
    assert.deepEqual(
      [tasks, printed("yes")],
      [
        {
          count: "SUCCESS",
          many: "SUCCESS",
          yes: "SUCCESS",
          no: "EXCLUDED",
          afterNo: "EXCLUDED",
          join: "SUCCESS",
        },
        "11\n",
      ],
    );
  });

  it("fails a task whose reference has no value", async () => {
    const { finished } = await run({
      a: { code: 'dbutils.jobs.taskValues.set("rows", 1)' },
      b: { after: ["a"], code: "1", params: { n: "{{tasks.a.values.row}}" } },
    });
    assert.match(finished("b").failure.message, /set no value named "row". Did you mean "rows"/);
  });

  it("runs a task for each input, as many at once as it may, and fails if one does", async () => {
    const each = (inputs, concurrency, path) => ({
      for_each_task: {
        inputs,
        concurrency,
        task: {
          task_key: "one",
          notebook_task: { notebook_path: path, base_parameters: { id: "{{input.id}}" } },
        },
      },
    });
    const folder = makeFolder({
      ...jobFiles({
        list: { code: 'dbutils.jobs.taskValues.set("items", [{ id: 0 }, { id: 1 }])' },
        together: { after: ["list"], ...each("{{tasks.list.values.items}}", 2, "meet.nb.ts") },
        inTurn: {
          after: ["together"],
          ...each('[{"id": "bad"}, {"id": 12345678901234567890}]', 1, "check.nb.ts"),
        },
      }),
      "meet.nb.ts": notebook(
        'const id = Number(dbutils.widgets.get("id"))',
        meet("`f${id}`", "`f${1 - id}`"),
      ),
      "check.nb.ts": notebook(print("id"), 'dbutils.widgets.getNumber("id")'),
    });
    const { tasks, printed, finished } = await runIn(folder);
    assert.deepEqual(
      [tasks.together, tasks.inTurn, printed("inTurn[1]")],
      ["SUCCESS", "FAILED", "12345678901234567890\n"],
    );
    assert.match(finished("inTurn").failure.message, /^1 of 2 failed. inTurn\[0\]/);
  });

  it("runs a SQL file with parameters, and places its errors", async () => {
    const script =
      "CREATE TABLE IDENTIFIER(:name) AS SELECT :who AS who;\nINSERT INTO t SELECT {{who}};\n\nSELECT nope FROM t";
    const folder = makeFolder({
      ...jobFiles({
        a: { sql_task: { file: { path: "a.sql" }, parameters: { name: "t", who: "x'); --" } } },
      }),
      "a.sql": script,
    });
    const { rows, failure } = (await runIn(folder)).finished("a");
    assert.deepEqual([rows, failure.place.line], [2, 4]);
  });

  it("runs another job with parameters", async () => {
    const inner = {
      parameters: [
        { name: "p", default: "own" },
        { name: "q", default: "own" },
      ],
      tasks: [{ task_key: "in", notebook_task: { notebook_path: "in.nb.ts" } }],
    };
    const call = { run_job_task: { job_id: "${resources.jobs.inner.id}", job_parameters: { p: "given" } } };
    const { result, printed } = await runIn(
      makeFolder({ ...jobFiles({ call }, {}, { jobs: { inner } }), "in.nb.ts": notebook(print("p", "q")) }),
    );
    assert.deepEqual([result, printed("call/in")], ["SUCCESS", "given own\n"]);
  });

  it("retries as often as it may", async () => {
    const flaky = {
      code: 'if (dbutils.widgets.get("n") < "3") throw new Error("not yet")',
      params: { n: "{{task.execution_count}}" },
      min_retry_interval_millis: 5,
    };
    const { tasks, started } = await run({
      enough: { ...flaky, max_retries: 5 },
      few: { ...flaky, max_retries: 1 },
    });
    assert.deepEqual(
      [tasks, started.sort()],
      [{ enough: "SUCCESS", few: "FAILED" }, ["enough", "enough", "enough", "few", "few"]],
    );
  });

  it("times out a task that spins, and retries that only on request", async () => {
    const spin = { code: "for (;;) try { while (true) {} } catch {}", timeout_seconds: 1, max_retries: 1 };
    const { tasks, started } = await run({
      once: spin,
      twice: { ...spin, retry_on_timeout: true },
      tidy: { code: "1", after: ["once"], run_if: "ALL_DONE" },
    });
    assert.deepEqual(
      [tasks, started.sort()],
      [{ once: "TIMEDOUT", twice: "TIMEDOUT", tidy: "SUCCESS" }, ["once", "tidy", "twice", "twice"]],
    );
  });

  it("times out a whole run", async () => {
    const { result, tasks } = await run(
      { a: { code: "await new Promise(() => {})" }, b: { code: "1", after: ["a"], run_if: "ALL_DONE" } },
      { timeout_seconds: 1 },
    );
    assert.deepEqual([result, tasks], ["TIMEDOUT", { a: "TIMEDOUT", b: "CANCELED" }]);
  });

  it("fails only the task whose kernel is killed or exits", async () => {
    const { tasks, result, finished } = await run({
      killed: { code: 'process.kill(process.pid, "SIGKILL")' },
      exits: { code: "process.exit(0)" },
      next: { code: "1", after: ["killed", "exits"], run_if: "ALL_DONE" },
    });
    assert.deepEqual(
      [result, tasks],
      ["SUCCESS_WITH_FAILURES", { killed: "FAILED", exits: "FAILED", next: "SUCCESS" }],
    );
    assert.match(finished("killed").failure.message, /kernel was killed/);
  });

  const leaks = {
    variables: [
      "const x = 1; var y = 1; function z() {}",
      "typeof x + typeof y + typeof z === 'undefined'.repeat(3)",
    ],
    globals: [
      "globalThis.leak = 1; globalThis.__leak = 1",
      "!('leak' in globalThis || '__leak' in globalThis)",
    ],
    "globals with a library's kind of name": ["globalThis.__leak = 1", "!('__leak' in globalThis)"],
    "replaced globals": ["globalThis.fetch = null", "fetch !== null"],
    "patched built-ins": ["Array.prototype.leak = 1", "![].leak"],
    timers: [
      "setInterval(() => (process.env.LEAK = '1'), 1)",
      "await new Promise((go) => setTimeout(go, 30)) ?? !process.env.LEAK",
    ],
    "a module's timers and state": [
      "import { state } from './m.ts'; state.push(1); state.start()",
      "(await new Promise((go) => setTimeout(go, 30)) ?? !process.env.LEAK) && (await import('./m.ts')).state.length === 0",
    ],
    "a CommonJS module's state": ["require('./c.cjs').push(1)", "require('./c.cjs').length === 0"],
    "listeners on the process": ["process.on('leak', () => {})", "process.listenerCount('leak') === 0"],
    "the working directory and the environment": [
      "process.chdir('..'); process.env.LEAK = '1'",
      "process.cwd() === import.meta.dirname && !process.env.LEAK",
    ],
    "temporary views and the current schema": [
      "await sql`CREATE TEMP VIEW v AS SELECT 1; CREATE SCHEMA s; USE s`",
      "await table('v').count().then(() => false, ({ message }) => message.includes('main.default.v'))",
    ],
    widgets: ["dbutils.widgets.text('w', '1')", "!('w' in dbutils.widgets.getAll())"],
  };
  for (const [name, [leave, check]] of Object.entries(leaks)) {
    it(`keeps one task's ${name} from the next`, async () => {
      const files = jobFiles({ a: { code: leave }, b: { code: `console.log(${check})`, after: ["a"] } });
      const module =
        "export const state = Object.assign([], { start: () => setInterval(() => (process.env.LEAK = '1'), 1).unref() });";
      const { printed, result } = await runIn(
        makeFolder({ ...files, "m.ts": module, "c.cjs": "module.exports = [];" }),
      );
      assert.deepEqual([result, printed("b")], ["SUCCESS", "true\n"]);
    });
  }
});
