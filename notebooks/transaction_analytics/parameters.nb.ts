// Databricks notebook source
// MAGIC %md
// MAGIC The job's parameters. Each notebook starts with `%run ./parameters`, so it also runs on its own.

// COMMAND ----------

dbutils.widgets.text("catalog", "banking");
dbutils.widgets.text("schema", "transaction_analytics");
dbutils.widgets.text("input", "", "synthetic_fraud_data.csv, or a folder of such files");
dbutils.widgets.text("rows", "20000", "Payments to generate");
dbutils.widgets.text("seed", "42");
dbutils.widgets.dropdown("split", "random", ["random", "time"]);
dbutils.widgets.text("models", "", "Names with spaces between them; all four if empty");
dbutils.widgets.text("trials", "", "Settings to try for each model");
dbutils.widgets.text("trees", "", "Trees for the forest and for boosting");
dbutils.widgets.text("selected_features", "8", "Features for the second round of models");
