// Databricks notebook source
// MAGIC %md
// MAGIC # Solution 1: unwrap bronze
// MAGIC
// MAGIC `try_cast` turns `n/a` into null where `CAST` would stop the job, and reads `"15.00"` and `15` alike.
// MAGIC The coupon is not lost: it is still in bronze, for the day that someone needs it.

// COMMAND ----------

// MAGIC %run ../Settings

// COMMAND ----------

// DBTITLE 1,Set up
import { exercise } from "../checks/unwrap-bronze.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,The answer
const answer = sql`
  SELECT transaction_id,
    try_cast(get_json_object(report, '$.amount') AS DOUBLE) AS amount,
    try_cast(get_json_object(report, '$.sim_swap_recent') AS BOOLEAN) AS sim_swap_recent
  FROM bronze_payments
`;
display(answer);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(answer);
