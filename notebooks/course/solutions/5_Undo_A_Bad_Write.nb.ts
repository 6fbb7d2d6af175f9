// Databricks notebook source
// MAGIC %md
// MAGIC # Solution 5: undo a bad write
// MAGIC
// MAGIC Version 0 lacks `a3`, and version 2 is the damage. The restore is itself version 3, so the history
// MAGIC still shows what happened, and the restore could be undone too.

// COMMAND ----------

// MAGIC %run ../Settings

// COMMAND ----------

// DBTITLE 1,Set up
import { exercise } from "../checks/time-travel.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,The answer
// MAGIC %sql
// MAGIC RESTORE TABLE credit_limits TO VERSION AS OF 1

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check();
