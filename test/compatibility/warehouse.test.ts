import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, bundleJson, REPO, runEvents } from "../support/cli.js";
import { makeFolder, writeFiles } from "../support/folders.js";
import { notebook } from "../support/notebooks.js";

const FIXTURES = join(REPO, "test/compatibility/fixtures");

for (const release of readdirSync(FIXTURES)) {
  describe(`a warehouse written by release ${release}`, () => {
    const cwd = makeFolder();
    before(() => cpSync(join(FIXTURES, release), cwd, { recursive: true }));

    async function print(code) {
      writeFiles(cwd, { "check.nb.ts": notebook(code) });
      const {
        stdout,
        stderr,
        code: exit,
      } = await bundle(["run", "check.nb.ts", "--params", "schema=shop"], { cwd });
      assert.equal(exit, 0, stderr);
      return stdout;
    }

    it("opens its tables, versions, view, tags and quarantine", async () => {
      const query = `SELECT (SELECT sum(id) FROM orders WHERE day > '2024-03-01') AS later, (SELECT n FROM counter) AS now,
        (SELECT n FROM counter VERSION AS OF 1) AS before, (SELECT id FROM latest) AS viewed, (SELECT line FROM quarantine) AS rejected`;
      assert.deepEqual(await bundleJson(["sql", query, "--schema", "shop"], { cwd }), [
        { later: 2, now: 2, before: 1, viewed: 2, rejected: 4 },
      ]);
      assert.match(await print("table('orders')"), /Personal data is masked in name/);
    });

    it("loads no file and streams no row a second time", async () => {
      const code = `await read("/Volumes/main/shop/landing", { incremental: true }).saveAsTable("orders", { mode: "append" });
        await sql\`CREATE OR REFRESH STREAMING LIVE TABLE ids AS SELECT id FROM STREAM(live.orders)\`;
        [await table("orders").count(), await table("ids").count()]`;
      assert.equal(await print(code), "[ 2, 2 ]\n");
    });

    it("scores with its models", async () => {
      const code = `import { loadModel } from "assay/ml";
        for (const name of ["logistic_regression", "gradient_boosting"]) {
          const scored = await (await loadModel(name)).score(sql\`SELECT id * 199 AS amount, 'a' AS shop FROM range(2) ORDER BY id\`).collect();
          console.log(scored.map(({ prediction }) => Number(prediction)).join());
        }`;
      assert.equal(await print(code), "0,1\n0,1\n");
    });

    it("shows its lineage, its deployment and what its trigger waits for", async () => {
      const [lineage, summary] = await Promise.all([
        bundleJson(["lineage", "ids"], { cwd }),
        bundleJson(["summary"], { cwd }),
      ]);
      assert.deepEqual(lineage.tables.find(({ name }) => name === "main.shop.ids").writtenBy, [
        { job: "shop", task: "store" },
      ]);
      assert.deepEqual(
        summary.jobs[0].triggers.map(({ description }) => description),
        ["every 1 week"],
      );
    });

    it("reports on its run, and repairs it", async () => {
      assert.equal((await bundle(["report", "1", "--out", "report.html"], { cwd })).code, 0);
      assert.match(readFileSync(join(cwd, "report.html"), "utf8"), /id is positive/);
      writeFiles(cwd, { "go.txt": "went" });
      const { tasks, printed } = await runEvents(["repair", "1"], { cwd });
      assert.deepEqual([tasks, printed("wait")], [{ store: "SKIPPED", wait: "SUCCESS" }, "went 2\n"]);
    });
  });
}
