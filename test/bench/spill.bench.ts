// The whole job on far more data than its memory setting can hold.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { select, sized, timeJob } from "./telecom-job.ts";

export default async function ({ runs = 1, sizes = [1_000_000, 10_000_000] }) {
  let previous;
  for (const rows of sizes) {
    const warehouse = makeFolder();
    const { Assay } = await measure(
      `fraud_data_pipeline at ${rows} transactions, with --memory 2GiB`,
      { Assay: () => timeJob(warehouse, [...sized(rows), "--memory", "2GiB"]) },
      { runs },
    );
    assert.deepEqual(
      await select(
        warehouse,
        "SELECT count(*) AS scored, sum(fraud_label_engine) AS labelled FROM transaction_risk",
      ),
      [{ scored: rows, labelled: Math.floor((rows * 2663) / 10_000) }],
    );
    console.log(`  GiB in all its processes: ${(Assay.peakTotalBytes / 2 ** 30).toFixed(2)}`);
    if (previous) {
      reportTarget(`times the time at ${previous.rows}`, Assay.seconds / previous.seconds, {
        atMost: rows / previous.rows,
      });
    }
    previous = { rows, seconds: Assay.seconds };
    rmSync(warehouse, { recursive: true });
  }
}
