// Databricks notebook source
// MAGIC %md
// MAGIC # Exercise 5: undo a bad write
// MAGIC
// MAGIC Each write to a Delta table makes a new **version**, and the old ones stay readable until they are
// MAGIC vacuumed. Someone has just run an `UPDATE` and forgotten its `WHERE`.
// MAGIC
// MAGIC **Your task.** Put `credit_limits` back as it was just before that, without typing in any of its
// MAGIC values.

// COMMAND ----------

// MAGIC %run ./Settings

// COMMAND ----------

// DBTITLE 1,Set up. Run it again to start over
import { exercise } from "./checks/time-travel.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,The damage
// MAGIC %sql
// MAGIC SELECT * FROM credit_limits ORDER BY account_id

// COMMAND ----------

// DBTITLE 1,The history
// MAGIC %sql
// MAGIC DESCRIBE HISTORY credit_limits

// COMMAND ----------

// DBTITLE 1,Your answer
// MAGIC %sql
// MAGIC SELECT * FROM credit_limits VERSION AS OF 0

// COMMAND ----------

// DBTITLE 1,Stuck? Change the 0 to 1, 2 or 3
exercise.hints(0);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check();
