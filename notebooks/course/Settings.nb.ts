// Databricks notebook source
// MAGIC %md
// MAGIC The exercises write to a schema of their own, so nothing that you try here can harm the job's tables.

// COMMAND ----------

dbutils.widgets.text("catalog", "telecommunications");
dbutils.widgets.text("schema", "course", "Where the exercises write");
dbutils.widgets.text("source_schema", "fraud_data", "Where fraud_data_pipeline wrote");
