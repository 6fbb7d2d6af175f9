// Databricks notebook source
// MAGIC %md
// MAGIC # Bronze: the file as a table
// MAGIC
// MAGIC Bronze keeps what arrived, so that every later step can be run again.
// MAGIC
// MAGIC **Reads** the `input` file. **Writes** `bronze_orders`.

// COMMAND ----------

// DBTITLE 1,Load the file
dbutils.widgets.text("input", "../data/orders.csv");
await read(dbutils.widgets.getPath("input")).saveAsTable("bronze_orders", { overwriteSchema: true });
display(table("bronze_orders"));
