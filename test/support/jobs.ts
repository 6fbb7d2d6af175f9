import { join } from "node:path";
import { loadBundle } from "../../pipelines/bundle/load.js";
import { toParameters } from "../../pipelines/bundle/model.js";
import { findStale } from "../../pipelines/lineage/stale.js";
import { toPlan } from "../../pipelines/plan/plan.js";
import { KernelPool } from "../../pipelines/run/pool.js";
import { runJob } from "../../pipelines/run/run.js";
import { describeEvents } from "./cli.js";

/** Runs the job `job` of a bundle in this process, on real kernels that stay warm through the suite. */
export function useRunner() {
  const pool = new KernelPool();
  after(() => pool.close());

  return async function run(
    folder,
    { params = {}, stale = false, warehouse = join(folder, ".assay"), parallel = 2 } = {},
  ) {
    const { bundle, problems } = loadBundle(join(folder, "bundle.yml"));
    if (problems.some(({ severity }) => severity === "error")) throw new Error(JSON.stringify(problems));
    const { jobs, target } = bundle;
    const job = jobs.find(({ key }) => key === "job");
    const given = toParameters(params, () => folder);
    const staleness = stale ? await findStale(job, { warehouse, target, jobs, given }) : undefined;
    const events = [];
    await runJob(
      {
        plan: toPlan(job, staleness?.skips),
        jobs,
        target,
        given,
        vars: {},
        settings: { warehouse, parallel, memoryBytes: 2 ** 31 },
      },
      { pool, signal: new AbortController().signal, onEvent: (event) => events.push(event) },
    );
    return { ...describeEvents(events), reasons: Object.fromEntries(staleness?.reasons ?? []) };
  };
}
