// Databricks notebook source
// MAGIC %md
// MAGIC The job's parameters. Each notebook starts with `%run ./Parameters`, so it also runs on its own.

// COMMAND ----------

dbutils.widgets.text("catalog", "banking");
dbutils.widgets.text("schema", "card_risk");
dbutils.widgets.text("landing", "", "The folder where transactions_*.json files arrive");
dbutils.widgets.text("archive", "", "The folder that loaded files move to");
dbutils.widgets.text("cardholders", "", "A CSV file of cardholders");
dbutils.widgets.text("high_risk_amount", "10000", "An amount above this is high risk");
