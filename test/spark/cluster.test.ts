import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startSpark } from "../../scripts/spark-server.js";
import { startBundle, until } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { assertSameTables, jobArguments, runJob } from "./compare.js";

describe("a standalone cluster with a master and two workers", () => {
  let cluster;
  const log = () => readFileSync(join(cluster.folder, "server.log"), "utf8");

  before(async () => {
    cluster = await startSpark({ workers: 2, isQuick: true });
    await until(() => log().match(/Registered executor/g)?.length === 2);
  });
  after(() => cluster?.stop());

  it("gives card_risk_pipeline the tables that DuckDB does, using both workers", async () => {
    const run = (engine) => runJob("card_risk_pipeline", "", engine);
    await assertSameTables(await run(cluster.address), await run("duckdb"));
    for (const executor of [0, 1]) assert.match(log(), new RegExp(`Finished task .*executor ${executor}\\)`));
  });

  it("gives fraud_data_pipeline the tables that DuckDB does, though a worker is killed in mid-run", async () => {
    const [job, params, warehouse] = [
      "fraud_data_pipeline",
      "devices=60,transactions=600,end_date=2024-01-10",
      makeFolder(),
    ];
    const { child, output, done } = startBundle([
      ...jobArguments(job, params, cluster.address, warehouse),
      "-o",
      "json",
    ]);
    await until(
      () => child.exitCode !== null || /"task_started".*"Raw_App_Transactions"/.test(output.stdout),
    );
    const before = log().length;
    await until(() => child.exitCode !== null || /Starting task .*executor/.test(log().slice(before)));
    cluster.workers[0].kill("SIGKILL");
    const { code, stdout } = await done;
    assert.equal(code, 0, stdout.match(/.*"FAILED".*/)?.[0]);
    assert.match(log().slice(before), /Lost executor/);
    await assertSameTables(warehouse, await runJob(job, params, "duckdb"));
  });
});
