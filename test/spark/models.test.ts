import assert from "node:assert/strict";
import { openJob } from "../notebooks/model-job.js";
import { SPARK } from "./engine.js";

const jobs = [
  {
    job: "paysim_pipeline",
    schema: "paysim",
    params: { rows: 3000, trials: 1 },
    tables: ["silver_transactions", "gold_transactions", "model_metrics", "predictions"],
  },
  {
    job: "transaction_analytics_pipeline",
    schema: "transaction_analytics",
    params: { rows: 2000, trials: 1, trees: 20 },
    tables: ["prepared_transactions", "location_summary", "top_fraud_customers", "model_metrics"],
  },
];

describe("the model jobs on Spark", () => {
  for (const { job, schema, params, tables } of jobs) {
    it(`${job} writes the same tables, metrics and scores as on DuckDB`, async () => {
      const both = [await openJob(job, schema, "--engine", SPARK), await openJob(job, schema)];
      await Promise.all(both.map(({ run }) => run(params)));
      for (const table of tables) {
        const [spark, duckdb] = await Promise.all(
          both.map(async ({ rows }) => (await rows(`SELECT * FROM ${table}`)).sort()),
        );
        assert.ok(duckdb.length > 0, table);
        assert.deepEqual(spark, duckdb, table);
      }
    });
  }
});
