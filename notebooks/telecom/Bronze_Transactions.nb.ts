// Databricks notebook source
// MAGIC %md
// MAGIC # Bronze: transactions
// MAGIC
// MAGIC **Bronze** is the record of what arrived. Only the ids and the time become columns. Everything else
// MAGIC stays in `report`, untouched, for silver to interpret.
// MAGIC
// MAGIC Nothing is dropped in silence: each line of the input ends up either here or in `quarantine`, with
// MAGIC its file, its line and the reason.
// MAGIC
// MAGIC **Reads** the volume `raw_app_transactions`, or the files in `raw_transactions`. **Writes**
// MAGIC `bronze_app_transactions`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Read the files, and insist on the ids and the time
import { readFeed } from "./feeds.ts";

const raw = readFeed("transactions", {
  transaction_id: { type: "string", required: true },
  device_id: { type: "string", required: true },
  transaction_timestamp: { type: "timestamp", required: true },
});

// COMMAND ----------

// MAGIC %md
// MAGIC Apps retry, so a transaction can arrive twice. The first copy is kept, and an **expectation** sends
// MAGIC the others to `quarantine`. It needs `_source_file` and `_line` to tell which came first.

// COMMAND ----------

// DBTITLE 1,Keep each transaction whole, and once
await sql`
  SELECT transaction_id, device_id, transaction_timestamp, _record AS report, _source_file AS source_file,
    _source_file, _line, _record
  FROM ${raw}
`.saveAsTable("bronze_app_transactions", {
  comment: "Transactions as they arrived",
  tags: { report: "personal" },
  expectations: [{ name: "transaction_id is not repeated", unique: ["transaction_id"], onViolation: "drop" }],
});

// COMMAND ----------

// DBTITLE 1,What arrived, by month
display.chart(
  sql`
    SELECT date_trunc('MONTH', transaction_timestamp) AS month, count(*) AS transactions
    FROM bronze_app_transactions GROUP BY 1 ORDER BY 1
  `,
  {
    title: "Transactions loaded",
    mark: { type: "bar", tooltip: true },
    encoding: {
      x: { field: "month", type: "temporal", timeUnit: "utcyearmonth", title: null },
      y: { field: "transactions", type: "quantitative" },
    },
  },
);
