// Databricks notebook source
// MAGIC %md
// MAGIC # Silver: device reports
// MAGIC
// MAGIC **Silver** is where JSON becomes columns with types, and where we say what we expect of them. It
// MAGIC still has one row a report. From here on the device key is `subscriber_device_id`, in both feeds.
// MAGIC
// MAGIC **Reads** `bronze_device_sdk`. **Writes** `silver_device_sdk`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,The fields that we understand
import { type Fields, parseReport, typedColumns, unreadableFields } from "./fields.ts";

const hardware: Fields = {
  subscriber_device_model: "string",
  subscriber_device_manufacturer: "string",
  subscriber_os_name: "string",
  subscriber_os_version: "string",
  device_ram_gb: "double",
  device_storage_gb: "double",
  storage_free_percent: "double",
  battery_capacity_mah: "int",
  battery_level_percent: "double",
  battery_charging: "boolean",
  cpu_architecture: "string",
  cpu_cores: "int",
  screen_width_px: "int",
  screen_height_px: "int",
  sensor_count: "int",
  nfc_available: "boolean",
};
const network: Fields = {
  network_type: "string",
  signal_strength_dbm: "int",
  ip_address: "string",
  roaming: "boolean",
  sim_type: "string",
  sim_count: "int",
  subscriber_vpn_active: "boolean",
  subscriber_vpn_connected: "boolean",
  proxy_configured: "boolean",
  bluetooth_enabled: "boolean",
  subscriber_location_lat: "double",
  subscriber_location_long: "double",
  subscriber_timezone: "string",
  subscriber_language: "string",
};
const security: Fields = {
  subscriber_device_encryption: "string",
  subscriber_selinux_status: "string",
  subscriber_system_user: "string",
  rooted: "boolean",
  bootloader_unlocked: "boolean",
  developer_mode: "boolean",
  usb_debugging: "boolean",
  mock_location_enabled: "boolean",
  screen_lock_enabled: "boolean",
  biometric_enabled: "boolean",
  mfa_enabled: "boolean",
  security_patch_age_days: "int",
  device_trust_score: "double",
};
const use: Fields = {
  app_version: "string",
  app_install_source: "string",
  installed_app_count: "int",
  device_age_days: "int",
  uptime_hours: "double",
  daily_screen_minutes: "double",
  monthly_data_gb: "double",
  monthly_call_minutes: "double",
  monthly_sms_count: "int",
};
const fields = { ...hardware, ...network, ...security, ...use };

// COMMAND ----------

// MAGIC %md
// MAGIC Each report is parsed once, and each field is then cast with `try_cast`. A missing field is null. So
// MAGIC is a value that doesn't fit its type, and `unreadable_fields` names it.

// COMMAND ----------

// DBTITLE 1,Unwrap the JSON
const parsed = sql`SELECT *, ${parseReport(fields)} AS parsed FROM bronze_device_sdk`;

const typed = sql`
  SELECT * EXCEPT (parsed), ${unreadableFields(fields)} AS unreadable_fields
  FROM (
    SELECT device_id AS subscriber_device_id, query_timestamp, ${typedColumns(fields)},
      source_file, md5(report) AS report_md5, parsed
    FROM ${parsed}
  )
`;

// COMMAND ----------

// MAGIC %md
// MAGIC An expectation that fails can `warn`, `drop` the row or `fail` the task. An odd report is still
// MAGIC evidence, so these only warn. Their counts are stored with the run.

// COMMAND ----------

// DBTITLE 1,Save, with expectations
await typed.saveAsTable("silver_device_sdk", {
  comment: "Device reports, typed",
  overwriteSchema: true,
  tags: { ip_address: "personal", subscriber_location_lat: "personal", subscriber_location_long: "personal" },
  expectations: [
    { name: "has a device id", condition: "subscriber_device_id IS NOT NULL", onViolation: "fail" },
    { name: "every field fits its type", condition: "unreadable_fields IS NULL" },
    { name: "trust is from 0 to 100", condition: "coalesce(device_trust_score, 0) BETWEEN 0 AND 100" },
    {
      name: "encryption is a known value",
      condition: "coalesce(subscriber_device_encryption, 'encrypted') IN ('encrypted', 'unencrypted')",
    },
    {
      name: "SELinux status is a known value",
      condition:
        "coalesce(subscriber_selinux_status, 'enforcing') IN ('enforcing', 'permissive', 'disabled')",
    },
  ],
});

// COMMAND ----------

// DBTITLE 1,Questions that JSON made hard are now one GROUP BY
// MAGIC %sql
// MAGIC SELECT subscriber_device_model AS model, count(*) AS reports, count_if(rooted) AS rooted,
// MAGIC   count_if(subscriber_vpn_active) AS on_vpn, round(avg(device_trust_score), 1) AS mean_trust
// MAGIC FROM silver_device_sdk
// MAGIC GROUP BY 1
// MAGIC ORDER BY reports DESC, model
