// Databricks notebook source
// MAGIC %md
// MAGIC # Prepare: payments that are ready to count
// MAGIC
// MAGIC The file was written by Python. Its booleans read `True`, and `velocity_last_hour` is a dict in single quotes. This
// MAGIC notebook gives every column a type and a plain form, once, so that no later step has to parse anything.
// MAGIC
// MAGIC **Reads** `input`, or the volume `sample`. **Writes** `prepared_transactions`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,Read the file. A payment with no time, amount, currency or label goes to quarantine
const sample = `/Volumes/${dbutils.widgets.get("catalog")}/${dbutils.widgets.get("schema")}/sample`;

const raw = read(dbutils.widgets.getPath("input") || sample, {
  otherColumns: "ignore",
  columns: {
    transaction_id: "string",
    customer_id: "string",
    card_number: "string",
    timestamp: { type: "timestamp", required: true },
    merchant_category: "string",
    merchant_type: "string",
    merchant: "string",
    amount: { type: "double", required: true },
    currency: { type: "string", required: true },
    country: "string",
    city: "string",
    city_size: "string",
    card_type: "string",
    card_present: "boolean",
    device: "string",
    channel: "string",
    device_fingerprint: "string",
    ip_address: "string",
    distance_from_home: "int",
    high_risk_merchant: "boolean",
    transaction_hour: "int",
    weekend_transaction: "boolean",
    velocity_last_hour: "string",
    is_fraud: { type: "boolean", required: true },
  },
});

// COMMAND ----------

// DBTITLE 1,With double quotes, this dict of numbers is JSON
const parsed = sql`
  SELECT *, from_json(
    replace(velocity_last_hour, "'", '"'),
    'num_transactions INT, total_amount DOUBLE, unique_merchants INT, unique_countries INT, max_single_amount DOUBLE'
  ) AS velocity
  FROM ${raw}
`;

// COMMAND ----------

// DBTITLE 1,Split the timestamp, and turn booleans into 0 and 1, which can be summed
await sql`
  SELECT transaction_id, customer_id, card_number, timestamp,
    CAST(timestamp AS DATE) AS date,
    hour(timestamp) AS time_hour, minute(timestamp) AS time_minute, second(timestamp) AS time_second,
    merchant_category, merchant_type, merchant, CAST(amount AS DECIMAL(18, 2)) AS amount, currency,
    country, city, city_size, card_type, device, channel, device_fingerprint, ip_address,
    distance_from_home, transaction_hour,
    CAST(card_present AS INT) AS card_present,
    CAST(high_risk_merchant AS INT) AS high_risk_merchant,
    CAST(weekend_transaction AS INT) AS weekend_transaction,
    velocity.num_transactions AS velocity_num_transactions,
    velocity.total_amount AS velocity_total_amount,
    velocity.unique_merchants AS velocity_unique_merchants,
    velocity.unique_countries AS velocity_unique_countries,
    velocity.max_single_amount AS velocity_max_single_amount,
    CAST(is_fraud AS INT) AS is_fraud
  FROM ${parsed}
`.saveAsTable("prepared_transactions", {
  comment: "Card payments, typed and with their times split",
  tags: { card_number: "personal", device_fingerprint: "personal", ip_address: "personal" },
  expectations: [
    { name: "velocity_last_hour was understood", condition: "velocity_num_transactions IS NOT NULL" },
  ],
});

// COMMAND ----------

// DBTITLE 1,What there is to work with
// MAGIC %sql
// MAGIC SELECT count(*) AS payments, sum(is_fraud) AS frauds, min(date) AS first_day, max(date) AS last_day,
// MAGIC   count(DISTINCT currency) AS currencies
// MAGIC FROM prepared_transactions
