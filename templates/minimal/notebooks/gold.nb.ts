// Databricks notebook source
// MAGIC %md
// MAGIC # Gold: daily sales
// MAGIC
// MAGIC Gold answers a question that people ask.
// MAGIC
// MAGIC **Reads** `silver_orders`. **Writes** `gold_daily_sales`.

// COMMAND ----------

// DBTITLE 1,Add up each day
// MAGIC %sql
// MAGIC CREATE OR REPLACE TABLE gold_daily_sales AS
// MAGIC SELECT ordered_on, count(*) AS orders, sum(amount) AS sales
// MAGIC FROM silver_orders
// MAGIC GROUP BY ordered_on

// COMMAND ----------

// DBTITLE 1,Sales by day
display.chart(table("gold_daily_sales"), {
  mark: "bar",
  encoding: { x: { field: "ordered_on", type: "ordinal" }, y: { field: "sales", type: "quantitative" } },
});
