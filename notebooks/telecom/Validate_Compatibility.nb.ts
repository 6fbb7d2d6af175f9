// Databricks notebook source
// MAGIC %md
// MAGIC # Do the two feeds agree?
// MAGIC
// MAGIC The risk engine joins transactions to devices by id. If one feed wrote `DEV-7` where the other wrote
// MAGIC `device_000007`, the join would find nothing, no device rule would fire, and no error would say so.
// MAGIC This check would.
// MAGIC
// MAGIC It warns and never fails, because a transaction from an unknown device must still be scored.
// MAGIC
// MAGIC **Reads** `silver_device_sdk` and `silver_app_transactions`. **Writes** nothing.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,The ids that only one side has
const unshared = await sql`
  SELECT subscriber_device_id, coalesce(transactions, 0) AS transactions,
    IF(reports IS NULL, 'no device report', 'no transaction') AS problem
  FROM (SELECT subscriber_device_id, count(*) AS reports FROM silver_device_sdk GROUP BY 1) AS reported
  FULL JOIN (SELECT subscriber_device_id, count(*) AS transactions FROM silver_app_transactions GROUP BY 1) AS used
    USING (subscriber_device_id)
  WHERE reports IS NULL OR transactions IS NULL
`.cache();

// COMMAND ----------

// DBTITLE 1,Warn of transactions that no device rule can see
const found = await sql`
  SELECT count_if(transactions > 0) AS unknown, count_if(transactions = 0) AS idle,
    min(CASE WHEN transactions > 0 THEN subscriber_device_id END) AS example
  FROM ${unshared}
`.first<{ unknown: number; idle: number; example: string }>();

if (found.unknown > 0) {
  console.warn(
    `Devices with transactions but no report: ${found.unknown}, such as ${found.example}. ` +
      "Their transactions are scored without the device rules.",
  );
}
display.markdown(`Devices with no report: ${found.unknown}. Devices with no transaction: ${found.idle}.`);

// COMMAND ----------

// MAGIC %md
// MAGIC A field under another name, such as `Amount` for `amount`, fails as quietly: it is null in every row,
// MAGIC and its rule never fires.

// COMMAND ----------

// DBTITLE 1,Warn of scored fields that no record has
const scoredFields = {
  silver_app_transactions: `account_id amount subscriber_timezone subscriber_location_lat subscriber_location_long
    home_location_lat home_location_long sim_swap_recent dark_web_breach failed_logins_24h mfa_enabled
    password_resets_24h mfa_anomaly_score profile_change_count device_trust_score`,
  silver_device_sdk: `subscriber_vpn_active subscriber_vpn_connected subscriber_device_encryption
    subscriber_selinux_status subscriber_device_model`,
};

for (const [name, list] of Object.entries(scoredFields)) {
  const fields = list.split(/\s+/);
  const counts = fields.map((field) => sql.fragment`count(${sql.id(field)}) AS ${sql.id(field)}`);
  const given = await sql`SELECT count(*) AS records, ${sql.join(counts)} FROM ${table(name)}`.first();
  const absent = fields.filter((field) => given[field] === 0);
  if (given.records === 0) console.warn(`${name} is empty.`);
  else if (absent.length > 0) console.warn(`No row of ${name} has ${absent.join(", ")}.`);
}

// COMMAND ----------

// DBTITLE 1,The unshared ids, the busiest first
display(sql`SELECT * FROM ${unshared} ORDER BY transactions DESC, subscriber_device_id`);
