// Databricks notebook source
// MAGIC %md
// MAGIC # Do the two feeds agree?
// MAGIC
// MAGIC The risk engine joins transactions to devices by id. If one feed wrote `DEV-7` where the other wrote
// MAGIC `device_000007`, the join would find nothing, no device rule would fire, and no error would say so. This
// MAGIC check would.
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

// DBTITLE 1,The busiest of them first
display(sql`SELECT * FROM ${unshared} ORDER BY transactions DESC, subscriber_device_id`);
