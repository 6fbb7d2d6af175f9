import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { openEngine } from "../../lakehouse/engine.js";
import { Session } from "../../lakehouse/session.js";
import { diffTable } from "../../pipelines/lineage/diff.js";
import { bundle, bundleJson } from "../support/cli.js";
import { makeFolder, writeFiles } from "../support/folders.js";
import { useRunner } from "../support/jobs.js";
import { jobFiles, notebook } from "../support/notebooks.js";

const save = (table, query) => `await sql\`${query}\`.saveAsTable("${table}")`;
const sideCode = (n) => save("side", `SELECT n + ${n} AS n FROM base`);
const patchCode = (n) => `await sql\`UPDATE scaled SET n = n + ${n}\``;

/** A job with each kind of input, a branch, and a task that changes another's table in place. */
const FILES = {
  ...jobFiles(
    {
      base: {
        code: 'await read("in.csv").saveAsTable("base"); dbutils.jobs.taskValues.set("rows", await table("base").count())',
      },
      scaled: {
        after: ["base"],
        code: `import { factor } from "./factor.ts"; ${save("scaled", 'SELECT n * ${factor} + ${dbutils.widgets.getNumber("offset")} AS n FROM base')}`,
      },
      side: { after: ["base"], code: sideCode(0) },
      before: {
        after: ["scaled", "side"],
        code: save("before", "SELECT sum(n) AS n FROM (SELECT n FROM scaled UNION ALL SELECT n FROM side)"),
      },
      patch: { after: ["before"], code: patchCode(1) },
      many: {
        after: ["base"],
        condition_task: { op: "GREATER_THAN", left: "{{tasks.base.values.rows}}", right: 0 },
      },
      never: { after: ["many:false"], code: "1" },
      total: { after: ["patch", "never"], code: save("total", "SELECT sum(n) AS n FROM scaled") },
    },
    {
      parameters: [
        { name: "offset", default: "0" },
        { name: "unused", default: "" },
      ],
    },
  ),
  "in.csv": "n\n1\n2\n",
  "factor.ts": "export const factor = 10;",
};
const TABLES = ["base", "scaled", "side", "before", "total"];

describe("lineage and staleness", () => {
  const run = useRunner();
  let engine;
  before(async () => (engine = await openEngine()));
  after(() => engine.close());

  async function inSession(warehouse, use) {
    const session = await Session.open({ engine, warehouse });
    return use(session).finally(() => session.close());
  }
  const execute = (folder, sql) => inSession(join(folder, ".assay"), (session) => session.query(sql));

  it("reruns what changed and what follows it, and says why", async () => {
    const folder = makeFolder(FILES);
    const rerun = async (params) => {
      const { started, reasons, result } = await run(folder, { stale: true, params });
      assert.equal(result, "SUCCESS");
      return { started: started.sort(), reasons };
    };
    assert.equal((await rerun()).started.length, 7);
    writeFiles(folder, { "factor.ts": FILES["factor.ts"] });
    assert.deepEqual((await rerun({ unused: "x" })).started, []);

    const changed = await rerun({ offset: "1" });
    assert.deepEqual(changed.started, ["before", "patch", "scaled", "total"]);
    assert.deepEqual(
      [changed.reasons.scaled, changed.reasons.total],
      [['the parameter offset changed from "0" to "1"'], ["it follows patch"]],
    );

    await execute(folder, "DROP TABLE total");
    assert.deepEqual(await rerun({ offset: "1" }), {
      started: ["total"],
      reasons: { total: ["the output table main.default.total is gone"] },
    });
  });

  it("ends with the same tables as a full run, after random edits", async () => {
    const tableFolder = (folder, n) => join(folder, ".assay/tables/main/default", TABLES[n]);
    const edits = {
      input: (folder, n) => writeFiles(folder, { "in.csv": `n\n${n}\n${"7\n".repeat(n)}` }),
      module: (folder, n) => writeFiles(folder, { "factor.ts": `export const factor = ${n};` }),
      notebook: (folder, n) => writeFiles(folder, { "side.nb.ts": notebook(sideCode(n)) }),
      patch: (folder, n) => writeFiles(folder, { "patch.nb.ts": notebook(patchCode(n)) }),
      parameter: (_, n, params) => void (params.offset = String(n)),
      removal: (folder, n) => rmSync(tableFolder(folder, n), { recursive: true, force: true }),
      meddling: (folder, n) =>
        existsSync(tableFolder(folder, n)) && execute(folder, `UPDATE \`${TABLES[n]}\` SET n = 99`),
    };
    const contents = (warehouse) =>
      inSession(
        warehouse,
        async (session) =>
          (
            await session.query(
              `${TABLES.map((name) => `SELECT '${name}' AS t, CAST(n AS BIGINT) AS n FROM \`${name}\``).join(" UNION ALL ")} ORDER BY t, n`,
            )
          ).rows,
      );
    const [folder, params] = [makeFolder(FILES), {}];
    await run(folder);
    const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(edits)), fc.nat(4)), {
      minLength: 1,
      maxLength: 2,
    });
    const property = fc.asyncProperty(steps, async (chosen) => {
      for (const [kind, n] of chosen) await edits[kind](folder, n, params);
      const fresh = makeFolder();
      const [stale, full] = [
        await run(folder, { stale: true, params }),
        await run(folder, { warehouse: fresh, params }),
      ];
      assert.deepEqual(
        [stale.result, full.result],
        ["SUCCESS", "SUCCESS"],
        JSON.stringify(stale.events.filter(({ failure }) => failure)),
      );
      assert.deepEqual(await contents(join(folder, ".assay")), await contents(fresh));
      assert.deepEqual((await run(folder, { stale: true, params })).started, []);
    });
    await fc.assert(property, { seed: 9, numRuns: 15, endOnFailure: true });
  });

  it("shows what tasks read and wrote, down to the columns", async () => {
    const cwd = makeFolder(FILES);
    await run(cwd);
    const { tables, tasks } = await bundleJson(["lineage", "side"], { cwd });
    assert.deepEqual(
      tables.map(({ name }) => name.split(".")[2]),
      ["base", "side", "before"],
    );
    assert.deepEqual(tables[1].columns, { n: [{ table: "main.default.base", column: "n" }] });
    assert.deepEqual(tasks[0].filesRead, [join(cwd, "in.csv")]);
    assert.match(
      (await bundle(["lineage", "side"], { cwd })).stdout,
      /is made from\n└─ main.default.base +\(base\)\n +└─ in.csv/,
    );
    writeFiles(cwd, { "factor.ts": "export const factor = 2;" });
    assert.deepEqual((await bundleJson(["graph", "job", "--stale"], { cwd })).stale.scaled, [
      "factor.ts changed",
    ]);
  });

  it("credits a table to the task of a called job that wrote it, and sees that task's changes", async () => {
    const inner = { tasks: [{ task_key: "in", notebook_task: { notebook_path: "in.nb.ts" } }] };
    const files = jobFiles({ call: { run_job_task: { job_id: "inner" } } }, {}, { jobs: { inner } });
    const cwd = makeFolder({ ...files, "in.nb.ts": notebook(save("t", "SELECT 1 AS n")) });
    await run(cwd);
    assert.deepEqual((await bundleJson(["lineage"], { cwd })).tables[0].writtenBy, [
      { job: "inner", task: "in" },
    ]);
    assert.deepEqual((await run(cwd, { stale: true })).started, []);
    writeFiles(cwd, { "in.nb.ts": notebook(save("t", "SELECT 2 AS n")) });
    assert.deepEqual((await run(cwd, { stale: true })).started, ["call", "call/in"]);
  });

  it("warns of a task that reads another's table without depending on it", async () => {
    const { events } = await run(
      makeFolder(
        jobFiles({ a: { code: save("t", "SELECT 1 AS n") }, b: { code: "await table('t').count()" } }),
      ),
      { parallel: 1 },
    );
    const warnings = events
      .filter(({ activity }) => activity?.kind === "warning")
      .map(({ activity }) => activity.message);
    assert.deepEqual(warnings, [
      "b reads main.default.t, which a writes, but does not depend on it. Add a to its depends_on.",
    ]);
  });

  it("compares two versions by key, with nulls as values and personal data masked", async () => {
    const cwd = makeFolder();
    await inSession(join(cwd, ".assay"), async (session) => {
      const write = (rows) =>
        session.write(`SELECT * FROM VALUES ${rows} AS t(id, name, amount)`, "t", {
          tags: { name: "personal" },
        });
      await write("(1, 'a', 1), (2, 'b', NULL), (3, 'c', 3), (4, 'd', NULL), (NULL, 'n', 0)");
      await write("(2, 'b', 2), (3, 'C', 4), (4, 'd', NULL), (5, 'e', 2), (NULL, 'n', 0)");
      await assert.rejects(
        diffTable(session, { table: "t", from: 0, to: 1, keys: ["amount"] }),
        /amount is not unique in version 0/,
      );
    });
    const { added, removed, changed, unchanged, columns, sample } = await bundleJson(
      ["tables", "t", "--diff", "0..1", "--key", "ID"],
      { cwd },
    );
    assert.deepEqual(
      [added, removed, changed, unchanged, columns],
      [
        1,
        1,
        2,
        2,
        [
          { name: "name", changed: 1 },
          { name: "amount", changed: 2 },
        ],
      ],
    );
    assert.deepEqual(sample.at(-1), {
      change: "changed",
      key: ["3"],
      values: [
        { column: "name", before: "••••", after: "••••" },
        { column: "amount", before: "3", after: "4" },
      ],
    });
  });
});
