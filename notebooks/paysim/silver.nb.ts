// Databricks notebook source
// MAGIC %md
// MAGIC # Silver: clean transfers
// MAGIC
// MAGIC **Silver** holds the same rows as bronze, made fit to use. It is a **streaming table**: `STREAM(…)` gives it only
// MAGIC the rows that bronze has gained since the last run. When bronze has been loaded afresh, silver is rebuilt.
// MAGIC
// MAGIC Each `CONSTRAINT` is an **expectation**. These two keep a row that fails and count it in the run's summary.
// MAGIC `ON VIOLATION DROP ROW` would send the row to `quarantine`, and `ON VIOLATION FAIL UPDATE` would stop the job.
// MAGIC
// MAGIC **Reads** `bronze_transactions`. **Writes** `silver_transactions`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,Mend the country codes, and work out how each balance moved
// MAGIC %sql
// MAGIC CREATE OR REFRESH STREAMING LIVE TABLE silver_transactions (
// MAGIC   CONSTRAINT has_id EXPECT (id IS NOT NULL),
// MAGIC   CONSTRAINT has_customer_id EXPECT (customer_id IS NOT NULL)
// MAGIC )
// MAGIC COMMENT 'Transfers with clean country codes and the change in each balance'
// MAGIC AS SELECT id, customer_id, step, type, amount, nameOrig, nameDest,
// MAGIC   oldBalanceOrig, newBalanceOrig, oldBalanceDest, newBalanceDest,
// MAGIC   replace(countryOrig, '--', '') AS countryOrig,
// MAGIC   replace(countryDest, '--', '') AS countryDest,
// MAGIC   isUnauthorizedOverdraft,
// MAGIC   round(newBalanceOrig - oldBalanceOrig, 2) AS diffOrig,
// MAGIC   round(newBalanceDest - oldBalanceDest, 2) AS diffDest
// MAGIC FROM STREAM(live.bronze_transactions)

// COMMAND ----------

// DBTITLE 1,Only CASH_IN adds to the payer's balance
// MAGIC %sql
// MAGIC SELECT type, count(*) AS transfers, round(avg(amount)) AS mean_amount,
// MAGIC   round(avg(diffOrig)) AS mean_diffOrig, round(avg(diffDest)) AS mean_diffDest
// MAGIC FROM silver_transactions GROUP BY type ORDER BY type
