// Databricks notebook source
// MAGIC %md
// MAGIC # Gold: one row a transfer
// MAGIC
// MAGIC **Gold** joins each transfer to all that is known about it. It is a plain live table, rebuilt on each run, so a
// MAGIC fraud report that comes in late still reaches its transfer.
// MAGIC
// MAGIC A join can go wrong in two quiet ways: a repeated key multiplies rows, and an inner join drops those with no
// MAGIC match. So each side is first cut to one row a key, and every join is a `LEFT JOIN`.
// MAGIC
// MAGIC **Reads** `silver_transactions`, `banking_customers`, `country_coordinates` and `fraud_reports`. **Writes**
// MAGIC `gold_transactions`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,One row a key. The public list has both "Russia" and "Russian Federation" as RUS
// MAGIC %sql
// MAGIC CREATE LIVE VIEW countries AS
// MAGIC SELECT * FROM (
// MAGIC   SELECT *, row_number() OVER (PARTITION BY alpha3_code ORDER BY length(country), country) AS choice
// MAGIC   FROM live.country_coordinates
// MAGIC ) WHERE choice = 1;
// MAGIC
// MAGIC CREATE LIVE VIEW customers AS
// MAGIC SELECT * FROM (
// MAGIC   SELECT *, row_number() OVER (PARTITION BY id ORDER BY last_activity_date DESC, email) AS choice
// MAGIC   FROM live.banking_customers
// MAGIC ) WHERE choice = 1;
// MAGIC
// MAGIC CREATE LIVE VIEW frauds AS
// MAGIC SELECT DISTINCT id FROM live.fraud_reports WHERE is_fraud

// COMMAND ----------

// DBTITLE 1,Join the customer, both countries and the verdict
// MAGIC %sql
// MAGIC CREATE OR REFRESH LIVE TABLE gold_transactions (
// MAGIC   CONSTRAINT amount_above_10 EXPECT (amount > 10)
// MAGIC )
// MAGIC COMMENT 'Each transfer with its customer, its countries and whether it was fraud'
// MAGIC AS SELECT t.*,
// MAGIC   c.firstname, c.lastname, c.email, c.address, c.country, c.last_country_logged,
// MAGIC   c.creation_date, c.last_activity_date, c.age_group,
// MAGIC   o.country AS countryOrig_name, o.lat_avg AS countryOrig_lat, o.long_avg AS countryOrig_long,
// MAGIC   d.country AS countryDest_name, d.lat_avg AS countryDest_lat, d.long_avg AS countryDest_long,
// MAGIC   f.id IS NOT NULL AS is_fraud
// MAGIC FROM live.silver_transactions t
// MAGIC LEFT JOIN live.customers c ON c.id = t.customer_id
// MAGIC LEFT JOIN live.countries o ON o.alpha3_code = t.countryOrig
// MAGIC LEFT JOIN live.countries d ON d.alpha3_code = t.countryDest
// MAGIC LEFT JOIN live.frauds f ON f.id = t.id

// COMMAND ----------

// DBTITLE 1,Gold has as many rows as silver
// MAGIC %sql
// MAGIC SELECT (SELECT count(*) FROM silver_transactions) AS silver_rows, count(*) AS gold_rows,
// MAGIC   count_if(is_fraud) AS frauds, count(email) AS with_customer, count(countryDest_name) AS with_destination
// MAGIC FROM gold_transactions

// COMMAND ----------

// DBTITLE 1,Fraud keeps to the two types that take money out
display.chart(
  sql`
    SELECT type, count(*) AS transfers, avg(CAST(is_fraud AS INT)) AS fraud_rate
    FROM gold_transactions GROUP BY type ORDER BY type
  `,
  {
    title: "Fraud by type of transfer",
    width: 420,
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "type", type: "nominal", sort: "-x", title: null },
      x: { field: "fraud_rate", type: "quantitative", title: "share that is fraud", axis: { format: "%" } },
    },
  },
);
