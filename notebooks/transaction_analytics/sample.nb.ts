// Databricks notebook source
// MAGIC %md
// MAGIC # A sample of card payments
// MAGIC
// MAGIC With no `input`, this notebook simulates a CSV file with the 24 columns of Kaggle's `synthetic_fraud_data.csv`,
// MAGIC spelled as Python wrote them there. The same `rows` and `seed` give the same payments.
// MAGIC
// MAGIC **Reads** nothing. **Writes** the volume `sample`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,Generate only when there is no input
import { draws, elementOf, numbers, paddedId } from "../shared/draws.ts";

if (dbutils.widgets.get("input") !== "")
  dbutils.notebook.exit("The job has an input, so no sample is needed.");

const rows = dbutils.widgets.getNumber("rows", { integer: true, min: 1, max: 1e9 });
const d = draws(dbutils.widgets.getNumber("seed", { integer: true }), sql.id("n"));

// COMMAND ----------

// DBTITLE 1,Places, with about how much of their currency buys a dollar, and merchants
const places = sql`
  SELECT * FROM VALUES
    (0, 'Australia', 'Perth', 'AUD', 1.5), (1, 'Brazil', 'Recife', 'BRL', 5.5), (2, 'Canada', 'Halifax', 'CAD', 1.4),
    (3, 'France', 'Lyon', 'EUR', 0.9), (4, 'Germany', 'Bremen', 'EUR', 0.9), (5, 'Japan', 'Sendai', 'JPY', 150),
    (6, 'Mexico', 'Puebla', 'MXN', 20), (7, 'Nigeria', 'Ibadan', 'NGN', 1600), (8, 'Russia', 'Kazan', 'RUB', 95),
    (9, 'Singapore', 'Singapore', 'SGD', 1.3), (10, 'UK', 'Leeds', 'GBP', 0.8), (11, 'USA', 'Denver', 'USD', 1)
  AS places(place, country, city, currency, per_dollar)
`;
const trades = sql`
  SELECT * FROM VALUES
    (0, 'Education', 'supplies', false), (1, 'Entertainment', 'gaming', true), (2, 'Entertainment', 'streaming', true),
    (3, 'Gas', 'local', false), (4, 'Grocery', 'online', false), (5, 'Grocery', 'physical', false),
    (6, 'Healthcare', 'pharmacy', false), (7, 'Restaurant', 'casual', false), (8, 'Retail', 'online', false),
    (9, 'Retail', 'physical', false), (10, 'Travel', 'airlines', true), (11, 'Travel', 'hotels', true)
  AS trades(trade, merchant_category, merchant_type, is_high_risk)
`;

// COMMAND ----------

// MAGIC %md
// MAGIC One payment in five is fraud, as in the Kaggle file. Fraud is more often far from home, at night, at a terminal, and
// MAGIC either tiny (a test of a stolen card) or large. Some genuine payments are each of those too.

// COMMAND ----------

// DBTITLE 1,Decide what happens in each payment
const often = (name: string, fraud: number, genuine: number) =>
  sql.fragment`${d.uniform(name)} < CASE WHEN is_fraud THEN ${fraud} ELSE ${genuine} END`;

const payments = sql`
  SELECT n, is_fraud, ${d.integer("customer", 1, 5000)} AS customer, ${d.integer("place", 0, 11)} AS place,
    ${d.integer("trade", 0, 11)} AS trade, ${d.integer("day", 0, 30)} AS day, ${d.integer("recent", 1, 1500)} AS recent,
    CASE WHEN ${often("night", 0.55, 0.08)} THEN ${d.integer("small hour", 1, 4)} ELSE ${d.integer("hour", 0, 23)} END AS hour,
    CASE WHEN ${often("tiny", 0.3, 0.005)} THEN ${d.integer("tiny cents", 50, 500)}
      WHEN ${often("large", 0.8, 0.02)} THEN ${d.integer("large cents", 120_000, 500_000)}
      ELSE ${d.integer("cents", 1000, 120_000)} END AS cents,
    ${often("far", 0.92, 0.16)} AS is_far, ${often("terminal", 0.45, 0.08)} AS at_terminal,
    CASE WHEN ${d.chance("phone", 0.33)} THEN 'mobile' ELSE 'web' END AS remote
  FROM (SELECT n, ${d.chance("fraud", 0.2)} AS is_fraud FROM ${numbers(rows, "n")})
`;

// COMMAND ----------

// DBTITLE 1,Write them as Python would
import type { Fragment } from "assay";

const text = (value: Fragment) => sql.fragment`CAST(${value} AS STRING)`;
const python = (condition: Fragment) => sql.fragment`CASE WHEN ${condition} THEN 'True' ELSE 'False' END`;
const cards = ["Basic Credit", "Basic Debit", "Gold Credit", "Platinum Credit", "Premium Debit"];
const firstMidnight = Date.UTC(2024, 8, 30) / 1000; // A Monday.
const micros = sql.fragment`(${firstMidnight} + 86400 * day + 3600 * hour + ${d.integer("second", 0, 3599)}) * 1000000
  + ${d.integer("microsecond", 1, 999_999)}`;
const folder = `/Volumes/${dbutils.widgets.get("catalog")}/${dbutils.widgets.get("schema")}/sample`;

await sql`
  SELECT ${paddedId("TX_", sql.id("n"), 8)} AS transaction_id, ${paddedId("CUST_", sql.id("customer"), 5)} AS customer_id,
    ${paddedId("9999", sql.id("customer"), 12)} AS card_number,
    concat(CAST(timestamp_micros(${micros}) AS STRING), '+00:00') AS timestamp,
    merchant_category, merchant_type,
    concat(merchant_category, ' ', merchant_type, ' ', ${text(d.integer("merchant", 1, 9))}) AS merchant,
    CAST(round(cents * per_dollar) / 100 AS DECIMAL(18, 2)) AS amount, currency, country, city,
    ${d.pick("city size", { medium: 4, large: 1 })} AS city_size,
    ${elementOf(cards, sql.fragment`customer % ${cards.length}`)} AS card_type,
    ${python(sql.id("at_terminal"))} AS card_present,
    CASE WHEN at_terminal THEN ${d.pick("terminal kind", ["Chip Reader", "Magnetic Stripe", "NFC Payment"])}
      WHEN remote = 'mobile' THEN ${d.pick("app", ["Android App", "iOS App"])}
      ELSE ${d.pick("browser", ["Chrome", "Edge", "Firefox", "Safari"])} END AS device,
    CASE WHEN at_terminal THEN 'pos' ELSE remote END AS channel,
    md5(CAST(customer AS STRING)) AS device_fingerprint,
    concat('203.0.113.', ${text(d.integer("address", 1, 254))}) AS ip_address,
    CAST(is_far AS INT) AS distance_from_home, ${python(sql.id("is_high_risk"))} AS high_risk_merchant,
    hour AS transaction_hour, ${python(sql.fragment`day % 7 >= 5`)} AS weekend_transaction,
    concat("{'num_transactions': ", CAST(recent AS STRING),
      ", 'total_amount': ", CAST(recent * ${d.integer("mean", 10_000, 40_000)} AS STRING), ".25",
      ", 'unique_merchants': ", CAST(least(recent, 108) AS STRING),
      ", 'unique_countries': ", CAST(least(recent, 12) AS STRING),
      ", 'max_single_amount': ", ${text(d.integer("largest", 40_000, 4_000_000))}, ".5}") AS velocity_last_hour,
    ${python(sql.id("is_fraud"))} AS is_fraud
  FROM ${payments} JOIN ${places} USING (place) JOIN ${trades} USING (trade)
`.saveAsFiles(folder, { format: "csv" });

display(await dbutils.fs.ls(folder));
