// Databricks notebook source
// MAGIC %md
// MAGIC The job's parameters. Each notebook starts with `%run ./Parameters`, so it also runs on its own.

// COMMAND ----------

dbutils.widgets.text("catalog", "banking");
dbutils.widgets.text("schema", "card_analytics");
dbutils.widgets.text("input", "", "A Sparkov file, or a folder of them");
dbutils.widgets.text("sample_rows", "50000", "Rows to simulate when there is no input");
dbutils.widgets.text("sanctions", "", "A list file, a folder of them, or URLs");
dbutils.widgets.text("source_timezone", "local", "The zone of the timestamps: local, or a name such as UTC");
dbutils.widgets.text("holiday_country", "US");
dbutils.widgets.dropdown("date_order", "auto", ["auto", "dmy", "mdy"]);
dbutils.widgets.text("min_volume", "20", "The fewest transactions that a ranked segment needs");
