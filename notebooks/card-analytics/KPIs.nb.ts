// Databricks notebook source
// MAGIC %md
// MAGIC # KPIs
// MAGIC
// MAGIC Every KPI is the same question, how much of this segment is fraud, asked of another column. So they share one
// MAGIC long table, and a new KPI is one more line below.
// MAGIC
// MAGIC **Reads** `final_transactions`. **Writes** `kpis`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,What each KPI groups by
const segments = {
  overall: sql.fragment`'all'`,
  night: sql.id("is_night_transaction"),
  holiday: sql.id("is_holiday"),
  state: sql.id("state"),
  category: sql.id("category"),
  hour: sql.id("local_hour"),
  amount: sql.fragment`
    CASE
      WHEN amt < 10 THEN '<10'
      WHEN amt < 50 THEN '10-50'
      WHEN amt < 100 THEN '50-100'
      WHEN amt < 500 THEN '100-500'
      ELSE '500+'
    END`,
  gender: sql.id("gender"),
  customer: sql.id("customer_id"),
  merchant: sql.id("merchant"),
  sanctions: sql.fragment`coalesce(CAST(sanctions_hit AS STRING), 'not screened')`,
};

// COMMAND ----------

// DBTITLE 1,Count each segment
const counts = Object.entries(segments).map(
  ([kpi, segment]) => sql.fragment`
    SELECT
      ${kpi} AS kpi,
      coalesce(CAST(segment AS STRING), 'unknown') AS segment,
      count(*) AS total_cnt,
      sum(is_fraud) AS fraud_cnt,
      avg(is_fraud) AS fraud_rate,
      -- A sum of decimals is exact, so a mean rounds the same way in whatever order the rows come.
      try_divide(double(sum(if(is_fraud = 1, try_cast(amt AS DECIMAL(18, 4)), NULL))), count_if(is_fraud = 1)) AS fraud_mean,
      try_divide(double(sum(if(is_fraud = 0, try_cast(amt AS DECIMAL(18, 4)), NULL))), count_if(is_fraud = 0)) AS other_mean
    FROM (SELECT ${segment} AS segment, is_fraud, amt FROM final_transactions) AS segmented
    GROUP BY 2`,
);

// COMMAND ----------

// MAGIC %md
// MAGIC One fraud in two transactions is not a 50% problem. The **Wilson interval** (Wilson, 1927) gives the range in which
// MAGIC the true rate lies with 95% confidence, and it holds up for small counts and for rates near zero.

// COMMAND ----------

// DBTITLE 1,Add an interval to each rate
const z = 1.96;

await sql`
  WITH counts AS (${sql.join(counts, " UNION ALL ")}),
  wilson AS (
    SELECT
      *,
      (fraud_cnt + ${z ** 2 / 2}) / (total_cnt + ${z ** 2}) AS centre,
      ${z} * sqrt(fraud_cnt * (1 - fraud_rate) + ${z ** 2 / 4}) / (total_cnt + ${z ** 2}) AS margin
    FROM counts
  )
  SELECT
    kpi, segment, total_cnt, fraud_cnt, fraud_rate,
    greatest(round(centre - margin, 8), 0) AS fraud_rate_low,
    least(round(centre + margin, 8), 1) AS fraud_rate_high,
    round(fraud_mean, 4) AS avg_fraud_amt,
    round(other_mean, 4) AS avg_legit_amt
  FROM wilson
`.saveAsTable("kpis", { comment: "Fraud counts and rates by segment", tags: { segment: [] } });

// COMMAND ----------

// MAGIC %sql
// MAGIC SELECT * FROM kpis WHERE kpi IN ('overall', 'night', 'holiday', 'amount', 'sanctions') ORDER BY kpi, fraud_rate
