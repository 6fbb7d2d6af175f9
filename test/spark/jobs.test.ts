import { assertSameTables, runJob } from "./compare.js";
import { SPARK } from "./engine.js";

// cluster.test.ts compares the telecom and card-risk jobs, and models.test.ts the two that train models.
describe("a job on Spark", () => {
  it("card_analytics_pipeline writes the tables that it writes on DuckDB", async () => {
    const run = (engine) => runJob("card_analytics_pipeline", "sample_rows=500", engine);
    await assertSameTables(await run(SPARK), await run("duckdb"));
  });
});
