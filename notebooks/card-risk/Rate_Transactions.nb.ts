// Databricks notebook source
// MAGIC %md
// MAGIC # Rate transactions
// MAGIC
// MAGIC Each new file in the landing folder is checked, joined to the cardholders, rated and appended.
// MAGIC
// MAGIC The read is **incremental**: the table records which files it holds, in the same commit as their rows. A file
// MAGIC moves to the archive only after that. Stop the job at any moment and run it again, and no row is lost or doubled.
// MAGIC
// MAGIC **Reads** `transactions_*` files in `landing`, and `cardholders`. **Writes** `transactions`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,The files that are not loaded yet
import { findPlaces, personal } from "./places.ts";

const { landing, archive } = findPlaces();

const arrivals = read(landing, {
  pattern: "transactions_*.{json,ndjson,jsonl,csv,parquet,xlsx}{,.gz}",
  incremental: true,
  archive,
  origin: true,
  columns: {
    transaction_id: { type: "string", required: "column" },
    cardholder_id: { type: "string", required: true },
    merchant_id: { type: "string", required: true },
    merchant_name: "string",
    merchant_category: "string",
    transaction_amount: { type: "double", required: true },
    transaction_currency: "string",
    transaction_timestamp: "timestamp",
    transaction_status: "string",
    fraud_flag: "boolean",
    device_type: "string",
    merchant_location: "string",
  },
  otherColumns: "rescue",
});

// A rating is made once, so one made without the cardholders would stay wrong.
if ((await table("cardholders").count()) === 0 && (await arrivals.count()) > 0) {
  throw new AssayError(
    "There are no cardholders to join. Name their CSV file with --params cardholders=PATH.",
  );
}

// COMMAND ----------

// DBTITLE 1,Join and rate
const limit = dbutils.widgets.getNumber("high_risk_amount", { min: 0 });

const rated = sql`
  WITH joined AS (
    SELECT
      t.*,
      c.* EXCEPT (cardholder_id, _rescued_data),
      c.cardholder_id IS NOT NULL AS known_cardholder,
      coalesce(t.fraud_flag, false) OR t.transaction_amount > ${limit} AS high_risk
    FROM ${arrivals} AS t
    LEFT JOIN cardholders AS c ON c.cardholder_id = t.cardholder_id
  )
  SELECT
    *,
    CASE
      WHEN transaction_amount <= 100 THEN 'Low'
      WHEN transaction_amount <= 500 THEN 'Medium'
      ELSE 'High'
    END AS transaction_category,
    CASE
      WHEN high_risk THEN 'Critical'
      WHEN risk_score > 0.3 THEN 'High'
      ELSE 'Low'
    END AS fraud_risk_level,
    reward_points + TRY_CAST(round(transaction_amount / 10) AS BIGINT) AS updated_reward_points,
    _source_file AS source_file
  FROM joined
`;

// COMMAND ----------

// MAGIC %md
// MAGIC **Expectations** say what a sound transaction is. One that breaks a `drop` goes to `quarantine` with its file and
// MAGIC position. One that breaks a `warn` is kept and counted.

// COMMAND ----------

// DBTITLE 1,Append once, then archive
const { newFiles, rows, quarantined, expectations } = await rated.saveAsTable("transactions", {
  mode: "append",
  comment: "Card transactions, each with its cardholder and its rating",
  tags: personal,
  expectations: [
    { name: "transaction_amount is not negative", condition: "transaction_amount >= 0", onViolation: "drop" },
    {
      name: "transaction_status is SUCCESS, FAILED or PENDING",
      condition: "transaction_status IN ('SUCCESS', 'FAILED', 'PENDING')",
      onViolation: "drop",
    },
    { name: "transaction_id is not repeated", unique: ["transaction_id"], onViolation: "drop" },
    { name: "has a transaction_id", condition: "transaction_id IS NOT NULL" },
    { name: "the cardholder is known", condition: "known_cardholder" },
  ],
});

// COMMAND ----------

// DBTITLE 1,Say what happened
if (newFiles === 0) {
  console.log(`There was nothing to do: ${landing} has no new transactions_* file.`);
  dbutils.notebook.exit();
}

console.log(`Files loaded: ${newFiles ?? 0}. Transactions rated: ${rows}. Quarantined: ${quarantined ?? 0}.`);

const unknown = expectations?.find(({ name }) => name === "the cardholder is known")?.failed;
if (unknown)
  console.warn(`Transactions of an unknown cardholder: ${unknown}. Their cardholder columns are null.`);

// COMMAND ----------

// DBTITLE 1,Risk levels of all that is loaded
display.chart(
  sql`SELECT fraud_risk_level, transaction_category, count(*) AS transactions FROM transactions GROUP BY 1, 2`,
  {
    title: "Transactions by risk level",
    width: 420,
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "fraud_risk_level", sort: ["Critical", "High", "Low"], title: null },
      x: { field: "transactions", type: "quantitative" },
      color: {
        field: "transaction_category",
        type: "nominal",
        scale: { domain: ["Low", "Medium", "High"], range: ["#9ecae1", "#5ba3cf", "#2a79b5"] },
        title: "amount",
      },
    },
  },
);
