// Databricks notebook source
// MAGIC %md
// MAGIC # Device ID reference
// MAGIC
// MAGIC A mobile carrier has two sources that know nothing of each other: an SDK that reports on each
// MAGIC handset, and an app that records transactions. All that they share is a device id. This notebook
// MAGIC lists those ids, so that both simulated feeds describe the same devices.
// MAGIC
// MAGIC **Writes** `device_id_reference`. It is empty when the job runs on your own files.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,How many devices
import { numbers, paddedId } from "../shared/draws.ts";
import { checkOwnFiles, isSimulated } from "./feeds.ts";

await checkOwnFiles();
const devices = isSimulated() ? dbutils.widgets.getNumber("devices", { integer: true, min: 1, max: 1e9 }) : 0;

// COMMAND ----------

// DBTITLE 1,One id a device
await sql`
  SELECT ${paddedId("device_", sql.id("n"), 6)} AS device_id FROM ${numbers(devices, "n")}
`.saveAsTable("device_id_reference", { comment: "The ids of the simulated devices" });

// COMMAND ----------

// DBTITLE 1,The ids
// MAGIC %sql
// MAGIC SELECT count(*) AS devices, min(device_id) AS first_id, max(device_id) AS last_id FROM device_id_reference
