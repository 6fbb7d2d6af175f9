// Preparation, the six summaries and the three classic models, beside PySpark with MLlib on the same CSV files.
import assert from "node:assert/strict";
import { join } from "node:path";
import { query } from "../support/cli.ts";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { REPO, timeBundle, timeProcess } from "./process.ts";
import { pythonWith } from "./python.ts";

const SCHEMA = "banking.transaction_analytics";
const SETTINGS = "models=logistic_regression linear_svm random_forest,trees=20,trials=1,selected_features=0";

export default async function ({ runs = 1, sizes = [7_500_000] }) {
  const python = await pythonWith("mllib", ["pyspark==4.2.0", "numpy"]);
  for (const rows of sizes) {
    const warehouse = makeFolder();
    const run = (only, params) =>
      timeBundle([
        "run",
        "transaction_analytics_pipeline",
        "--only",
        only,
        "--params",
        params,
        "--warehouse",
        warehouse,
      ]);
    await run("sample", `rows=${rows}`);
    const files = join(warehouse, "volumes", ...SCHEMA.split("."), "sample");
    const script = join(REPO, "test/bench/peers/analytics_spark.py");

    const { Assay, PySpark } = await measure(
      `preparation, summaries and three models at ${rows} rows`,
      {
        Assay: () => run("prepare,summaries,models", SETTINGS),
        PySpark: () => timeProcess(python, [script, files, makeFolder()]),
      },
      { runs },
    );
    await checkAgreement(warehouse, rows, JSON.parse(PySpark.stdout.trim().split("\n").at(-1)));
    reportTarget("times faster", PySpark.seconds / Assay.seconds, { atLeast: 5 });
  }
}

async function checkAgreement(warehouse, rows, { customers, quality }) {
  const top = await query(warehouse, `SELECT * FROM ${SCHEMA}.top_fraud_customers`);
  assert.deepEqual(top.map(Object.values).sort(), customers.sort());
  const figures = await query(
    warehouse,
    `SELECT model, metric, value FROM ${SCHEMA}.model_metrics
      WHERE split = 'test' AND metric IN ('accuracy', 'roc_auc') AND model <> 'majority_baseline' ORDER BY 1, 2`,
  );
  assert.equal(figures.length, 6);
  for (const { model, metric, value } of figures) {
    console.log(
      `  ${model} ${metric}: ${value.toFixed(4)}, and ${quality[model][metric].toFixed(4)} for MLlib`,
    );
    // The two draw different test rows, which moves a figure by less than this.
    const chance = 1.5 / Math.sqrt(rows / 5);
    assert.ok(value > quality[model][metric] - chance, "The time means nothing, because the model is worse.");
  }
}
