// Databricks notebook source
// MAGIC %md
// MAGIC # Exercise 1: unwrap bronze
// MAGIC
// MAGIC Bronze keeps each record whole, as JSON. Silver turns it into typed columns, and must not fall over
// MAGIC when a record is odd.
// MAGIC
// MAGIC **Your task.** From `bronze_payments`, select `transaction_id`, `amount` as a `DOUBLE` and
// MAGIC `sim_swap_recent` as a `BOOLEAN`. Keep every row. A field that is missing or unreadable should be
// MAGIC null.

// COMMAND ----------

// MAGIC %run ./Settings

// COMMAND ----------

// DBTITLE 1,Set up. Run it again to start over
import { exercise } from "./checks/unwrap-bronze.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,What you have
// MAGIC %sql
// MAGIC SELECT * FROM bronze_payments ORDER BY transaction_id

// COMMAND ----------

// DBTITLE 1,Your answer
const answer = sql`
  SELECT transaction_id, get_json_object(report, '$.amount') AS amount
  FROM bronze_payments
`;
display(answer);

// COMMAND ----------

// DBTITLE 1,Stuck? Change the 0 to 1, 2 or 3
exercise.hints(0);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(answer);
