// Databricks notebook source
// MAGIC %md
// MAGIC # Bronze: device reports
// MAGIC
// MAGIC **Bronze** turns files into a table and changes nothing. Each report is kept whole, as JSON, beside
// MAGIC its key and the file that it came from. When the SDK adds a field, it is already here, and when a
// MAGIC later layer has a bug, that layer can be rebuilt from this one.
// MAGIC
// MAGIC **Reads** the volume `raw_device_sdk`, or the files in `raw_devices`. **Writes** `bronze_device_sdk`.
// MAGIC A line that is not JSON, or has no id or time, goes to `quarantine` with its file and line.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Read the files, and insist on the key alone
import { readFeed } from "./feeds.ts";

const raw = readFeed("devices", {
  device_id: { type: "string", required: true },
  query_timestamp: { type: "timestamp", required: true },
});

// COMMAND ----------

// DBTITLE 1,Keep each report whole
await sql`
  SELECT device_id, query_timestamp, _record AS report, _source_file AS source_file FROM ${raw}
`.saveAsTable("bronze_device_sdk", {
  comment: "Device reports as they arrived",
  tags: { report: "personal" },
});

// COMMAND ----------

// DBTITLE 1,What arrived
// MAGIC %sql
// MAGIC SELECT count(*) AS reports, count(DISTINCT device_id) AS devices, count(DISTINCT source_file) AS files,
// MAGIC   min(query_timestamp) AS earliest, max(query_timestamp) AS latest
// MAGIC FROM bronze_device_sdk
