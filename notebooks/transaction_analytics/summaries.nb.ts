// Databricks notebook source
// MAGIC %md
// MAGIC # Six summaries
// MAGIC
// MAGIC Small tables that answer an analyst's first questions. Amounts come in eleven currencies, and a sum of yen and
// MAGIC pounds means nothing, so wherever an amount is added up, `currency` is part of the key.
// MAGIC
// MAGIC **Reads** `prepared_transactions`. **Writes** `fraud_summary`, `merchant_summary`, `location_summary`,
// MAGIC `country_fraud_amounts`, `channel_device_summary` and `top_fraud_customers`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,How much is fraud?
// MAGIC %sql
// MAGIC CREATE OR REPLACE TABLE fraud_summary AS
// MAGIC SELECT is_fraud, count(*) AS transactions
// MAGIC FROM prepared_transactions GROUP BY is_fraud;
// MAGIC
// MAGIC SELECT * FROM fraud_summary ORDER BY is_fraud

// COMMAND ----------

// DBTITLE 1,At which merchants?
// MAGIC %sql
// MAGIC CREATE OR REPLACE TABLE merchant_summary AS
// MAGIC SELECT merchant, count(*) AS transactions, sum(is_fraud) AS frauds, count_if(high_risk_merchant = 1) AS high_risk
// MAGIC FROM prepared_transactions GROUP BY merchant;
// MAGIC
// MAGIC SELECT * FROM merchant_summary ORDER BY frauds DESC, merchant

// COMMAND ----------

// DBTITLE 1,Where?
// MAGIC %sql
// MAGIC CREATE OR REPLACE TABLE location_summary AS
// MAGIC SELECT country, city_size, currency, count(*) AS transactions, sum(is_fraud) AS frauds, sum(amount) AS amount
// MAGIC FROM prepared_transactions GROUP BY country, city_size, currency;
// MAGIC
// MAGIC SELECT * FROM location_summary ORDER BY country, city_size, currency

// COMMAND ----------

// DBTITLE 1,What does it cost in each country?
// MAGIC %sql
// MAGIC CREATE OR REPLACE TABLE country_fraud_amounts AS
// MAGIC SELECT country, currency, count(*) AS frauds, sum(amount) AS fraud_amount
// MAGIC FROM prepared_transactions WHERE is_fraud = 1 GROUP BY country, currency;
// MAGIC
// MAGIC SELECT * FROM country_fraud_amounts ORDER BY country, currency

// COMMAND ----------

// DBTITLE 1,Through which channels and devices?
// MAGIC %sql
// MAGIC CREATE OR REPLACE TABLE channel_device_summary AS
// MAGIC SELECT channel, device, count(*) AS transactions, sum(is_fraud) AS frauds
// MAGIC FROM prepared_transactions GROUP BY channel, device;
// MAGIC
// MAGIC SELECT * FROM channel_device_summary ORDER BY channel, device

// COMMAND ----------

// DBTITLE 1,To whom? The id settles a tie, so the ten are the same on every run
// MAGIC %sql
// MAGIC CREATE OR REPLACE TABLE top_fraud_customers AS
// MAGIC SELECT customer_id, count(*) AS frauds
// MAGIC FROM prepared_transactions WHERE is_fraud = 1 GROUP BY customer_id
// MAGIC ORDER BY frauds DESC, customer_id LIMIT 10;
// MAGIC
// MAGIC SELECT * FROM top_fraud_customers ORDER BY frauds DESC, customer_id
