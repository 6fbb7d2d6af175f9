// Databricks notebook source
// MAGIC %md
// MAGIC # Solution 4: add a rule and backtest it
// MAGIC
// MAGIC Recall and the money caught rise, and precision holds, because honest customers in this simulation
// MAGIC hardly ever hurry. Real ones do, which is why a backtest says whether its labels are simulated.

// COMMAND ----------

// MAGIC %run ../Settings

// COMMAND ----------

// DBTITLE 1,Set up
import { exercise, saveCandidate } from "../checks/add-a-rule.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,The answer
const candidate = await saveCandidate(`
  - id: burst
    reason: The account's third transaction within an hour
    when: transactions_1h >= 3
    points: 15
`);

// COMMAND ----------

// DBTITLE 1,Backtest it
await dbutils.notebook.run("../../telecom/rule_backtest.nb.ts", 0, {
  catalog: dbutils.widgets.get("catalog"),
  schema: dbutils.widgets.get("schema"),
  rules: candidate,
  score_mode: "points",
});
display(sql`SELECT * FROM backtest_summary ORDER BY rules DESC`);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(candidate);
