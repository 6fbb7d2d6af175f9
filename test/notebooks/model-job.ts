import assert from "node:assert/strict";
import { runEvents } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { openLakehouse } from "../support/lakehouse.js";

/** One of the two model jobs in a warehouse of its own, with a session on its schema. */
export async function openJob(job, schema, ...flags) {
  const lakehouse = await openLakehouse({ warehouse: makeFolder() });
  lakehouse.session.use({ catalog: "banking", schema });

  async function attempt(params, only = undefined) {
    const pairs = Object.entries(params).flatMap(([name, value]) => ["--params", `${name}=${value}`]);
    const run = await runEvents([
      "run",
      job,
      "--warehouse",
      lakehouse.warehouse,
      ...flags,
      ...pairs,
      ...(only ? ["--only", only] : []),
    ]);
    return { ...run, log: run.stderr + JSON.stringify(run.events) };
  }
  async function run(params, only = undefined) {
    const finished = await attempt(params, only);
    assert.equal(finished.result, "SUCCESS", finished.log);
    return finished;
  }
  const best = (metric) =>
    lakehouse.value(
      `SELECT value FROM model_metrics WHERE is_best AND split = 'test' AND metric = '${metric}'`,
    );
  return { ...lakehouse, attempt, run, best };
}
