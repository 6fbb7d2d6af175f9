// Databricks notebook source
// MAGIC %md
// MAGIC # Gold: devices
// MAGIC
// MAGIC **Gold** is shaped for a use. The risk engine wants to look a device up and get one answer, so this
// MAGIC table has one row a *device*, where silver has one a *report*, and only the columns that bear on
// MAGIC risk.
// MAGIC
// MAGIC **Reads** `silver_device_sdk`. **Writes** `gold_device_sdk`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// MAGIC %md
// MAGIC Number each device's reports from the newest, and keep the first. Two reports can share a time, and
// MAGIC `report_md5` then settles it the same way in every run.

// COMMAND ----------

// DBTITLE 1,The latest report of each device
const ranked = sql`
  SELECT *,
    row_number() OVER (PARTITION BY subscriber_device_id ORDER BY query_timestamp DESC, report_md5) AS recency
  FROM silver_device_sdk
`;

// COMMAND ----------

// DBTITLE 1,Save it, with names that no transaction column has
await sql`
  SELECT
    subscriber_device_id, query_timestamp,
    subscriber_device_manufacturer, subscriber_device_model, subscriber_os_name, subscriber_os_version,
    device_ram_gb AS subscriber_device_ram,
    device_storage_gb AS subscriber_device_storage,
    device_trust_score AS subscriber_device_trust_score,
    subscriber_system_user, subscriber_device_encryption, subscriber_selinux_status,
    subscriber_vpn_active, subscriber_vpn_connected, proxy_configured,
    rooted, bootloader_unlocked, developer_mode, usb_debugging, mock_location_enabled,
    screen_lock_enabled, biometric_enabled, security_patch_age_days, app_install_source, device_age_days
  FROM ${ranked}
  WHERE recency = 1
`.saveAsTable("gold_device_sdk", { comment: "The latest report of each device", overwriteSchema: true });

// COMMAND ----------

// DBTITLE 1,One row a device
// MAGIC %sql
// MAGIC SELECT count(*) AS table_rows, count(DISTINCT subscriber_device_id) AS devices,
// MAGIC   count_if(subscriber_vpn_active) AS on_vpn,
// MAGIC   count_if(subscriber_device_encryption = 'unencrypted') AS unencrypted,
// MAGIC   count_if(subscriber_selinux_status = 'disabled') AS selinux_disabled
// MAGIC FROM gold_device_sdk
