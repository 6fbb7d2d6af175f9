// Databricks notebook source
// MAGIC %md
// MAGIC # Exercise 3: keep the latest device
// MAGIC
// MAGIC A device reports many times. Joined to transactions as they are, its reports would multiply each
// MAGIC payment. Gold keeps one row a device.
// MAGIC
// MAGIC **Your task.** From `device_reports`, keep the newest report of each device, with all four columns.

// COMMAND ----------

// MAGIC %run ./Settings

// COMMAND ----------

// DBTITLE 1,Set up. Run it again to start over
import { exercise } from "./checks/latest-device.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,What you have
// MAGIC %sql
// MAGIC SELECT * FROM device_reports

// COMMAND ----------

// DBTITLE 1,Your answer
const answer = sql`
  SELECT device_id, query_timestamp, os_version, vpn_active
  FROM device_reports
`;
display(answer);

// COMMAND ----------

// DBTITLE 1,Stuck? Change the 0 to 1, 2 or 3
exercise.hints(0);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(answer);
