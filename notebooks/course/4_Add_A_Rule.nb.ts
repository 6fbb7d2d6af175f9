// Databricks notebook source
// MAGIC %md
// MAGIC # Exercise 4: add a rule and backtest it
// MAGIC
// MAGIC Thieves hurry. A rule could catch that, but every rule also stops honest customers, so a fraud team
// MAGIC **backtests** it first: it replays history with the rule, and counts what would have changed.
// MAGIC
// MAGIC **Your task.** Add a rule with the id `burst` that gives 15 points from an account's third
// MAGIC transaction within an hour. Then read its backtest: would you ship it?
// MAGIC
// MAGIC This exercise works on a copy of the tables of `fraud_data_pipeline`, so run that job first.

// COMMAND ----------

// MAGIC %run ./Settings

// COMMAND ----------

// DBTITLE 1,Set up. Run it again to start over
import { exercise, saveCandidate } from "./checks/add-a-rule.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,What you have
// MAGIC %sql
// MAGIC SELECT transactions_1h, count(*) AS transactions, count_if(is_fraud) AS fraud
// MAGIC FROM gold_app_transactions JOIN simulation_truth USING (transaction_id)
// MAGIC GROUP BY 1
// MAGIC ORDER BY 1

// COMMAND ----------

// DBTITLE 1,Your answer
const candidate = await saveCandidate(`
  # Write the rule here, indented like this line. It is added to the end of the shipped rules.
`);

// COMMAND ----------

// DBTITLE 1,Backtest it
await dbutils.notebook.run("../telecom/rule_backtest.nb.ts", 0, {
  catalog: dbutils.widgets.get("catalog"),
  schema: dbutils.widgets.get("schema"),
  rules: candidate,
  score_mode: "points",
});
display(sql`SELECT * FROM backtest_summary ORDER BY rules DESC`);

// COMMAND ----------

// DBTITLE 1,Stuck? Change the 0 to 1, 2 or 3
exercise.hints(0);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(candidate);
