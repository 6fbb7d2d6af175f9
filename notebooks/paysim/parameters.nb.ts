// Databricks notebook source
// MAGIC %md
// MAGIC The job's parameters. Each notebook starts with `%run ./parameters`, so it also runs on its own.

// COMMAND ----------

dbutils.widgets.text("catalog", "banking");
dbutils.widgets.text("schema", "paysim");
dbutils.widgets.text("input", "", "A PaySim CSV file, or a folder of the four sources");
dbutils.widgets.text("rows", "50000", "Transfers to generate");
dbutils.widgets.text("seed", "42");
dbutils.widgets.dropdown("split", "random", ["random", "time"]);
dbutils.widgets.text("trials", "3", "Settings to try for each model");
