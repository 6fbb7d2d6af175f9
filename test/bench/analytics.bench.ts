// The whole of transaction_analytics_pipeline on generated rows, with its default settings.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { query } from "../support/cli.ts";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { timeBundle } from "./process.ts";

export default async function ({ runs = 1, sizes = [7_500_000] }) {
  for (const rows of sizes) {
    const { Assay } = await measure(
      `transaction_analytics_pipeline at ${rows} rows`,
      { Assay: () => runJob(rows) },
      { runs },
    );
    reportTarget("GiB held by all its processes together", Assay.peakTotalBytes / 2 ** 30, { atMost: 4 });
  }
}

async function runJob(rows) {
  const warehouse = makeFolder();
  const timed = await timeBundle([
    "run",
    "transaction_analytics_pipeline",
    "--params",
    `rows=${rows}`,
    "--warehouse",
    warehouse,
  ]);
  const judged = await query(
    warehouse,
    `SELECT sum(value) AS judged FROM banking.transaction_analytics.model_metrics
      WHERE metric RLIKE '^(true|false)_' AND model <> 'majority_baseline' GROUP BY model`,
  );
  assert.deepEqual(
    judged,
    Array(8).fill({ judged: rows }),
    "Each of the eight models must account for every row.",
  );
  rmSync(warehouse, { recursive: true });
  return timed;
}
