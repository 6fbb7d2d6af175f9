// Databricks notebook source
// MAGIC %md
// MAGIC # Solution 3: keep the latest device
// MAGIC
// MAGIC The window picks a whole row. `max` of each column would give `d1` the version `9`, which sorts after
// MAGIC `10`, and a VPN that it has since turned off.

// COMMAND ----------

// MAGIC %run ../Settings

// COMMAND ----------

// DBTITLE 1,Set up
import { exercise } from "../checks/latest-device.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,The answer
const answer = sql`
  SELECT device_id, query_timestamp, os_version, vpn_active
  FROM (
    SELECT *, row_number() OVER (PARTITION BY device_id ORDER BY query_timestamp DESC) AS recency
    FROM device_reports
  )
  WHERE recency = 1
`;
display(answer);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(answer);
