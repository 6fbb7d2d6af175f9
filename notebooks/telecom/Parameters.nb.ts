// Databricks notebook source
// MAGIC %md
// MAGIC The job's parameters. Each notebook starts with `%run ./Parameters`, so it also runs on its own.

// COMMAND ----------

dbutils.widgets.text("catalog", "telecommunications");
dbutils.widgets.text("schema", "fraud_data");
dbutils.widgets.text("devices", "10000", "Devices to generate");
dbutils.widgets.text("transactions", "100000", "Transactions to generate");
dbutils.widgets.text("start_date", "2024-01-01", "First day to generate");
dbutils.widgets.text("end_date", "2024-12-31", "Last day to generate");
dbutils.widgets.text("seed", "42");
dbutils.widgets.text("raw_devices", "", "Your own device reports: an NDJSON file or folder");
dbutils.widgets.text("raw_transactions", "", "Your own transactions: an NDJSON file or folder");
dbutils.widgets.text("rules", "", "A rules file, in place of rules.yml");
dbutils.widgets.dropdown("score_mode", "calibrated", ["calibrated", "points"]);
dbutils.widgets.text("fraud_rate", "0.2663", "The share that calibrated mode labels as fraud");
dbutils.widgets.text("reviews", "", "Your analysts' verdicts: a CSV file");
