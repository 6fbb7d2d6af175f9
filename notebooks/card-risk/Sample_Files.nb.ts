// Databricks notebook source
// MAGIC %md
// MAGIC # Sample files
// MAGIC
// MAGIC On its first run with no files of your own, the job makes some: simulated cardholders, and a day of their
// MAGIC transactions. A few records are bad on purpose, so that there is something to see in `quarantine`.
// MAGIC
// MAGIC **Writes** `cardholders.csv` in the volume `reference`, and a file in the volume `landing`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Is a sample wanted?
import { csvFormat } from "d3-dsv";
import { draws, numbers, paddedId } from "../shared/draws.ts";
import { tableExists } from "../shared/tables.ts";
import { findPlaces } from "./places.ts";

const { landing, cardholders, given } = findPlaces();
if (!given.landing) await dbutils.fs.mkdirs(landing);

const hasRunBefore = (await dbutils.fs.exists(cardholders)) || (await tableExists("cardholders"));
if (Object.values(given).includes(true) || hasRunBefore) dbutils.notebook.exit("No sample is needed.");

// COMMAND ----------

// DBTITLE 1,A day of transactions
const n = sql.id("n");
const draw = draws(42, n);

const transactions = await sql`
  SELECT
    ${paddedId("sample_", n, 5)} AS transaction_id,
    ${paddedId("SAMPLE", draw.integer("cardholder", 1, 50), 3)} AS cardholder_id,
    CASE WHEN n <> 200 THEN ${paddedId("M", draw.integer("merchant", 1, 40), 2)} END AS merchant_id,
    ${paddedId("Sample Shop ", draw.integer("merchant", 1, 40), 2)} AS merchant_name,
    ${draw.pick("category", ["Groceries", "Dining", "Travel", "Electronics", "Healthcare"])} AS merchant_category,
    CASE
      WHEN n = 100 THEN -2500
      WHEN ${draw.chance("large", 0.08)} THEN ${draw.integer("cents", 50_000, 1_500_000)}
      ELSE ${draw.integer("cents", 200, 60_000)}
    END / 100 AS transaction_amount,
    'USD' AS transaction_currency,
    date_format(timestamp_seconds(1738368000 + n * 170), 'yyyy-MM-dd HH:mm:ss') AS transaction_timestamp,
    CASE WHEN n = 300 THEN 'UNKNOWN' ELSE ${draw.pick("status", { SUCCESS: 17, FAILED: 2, PENDING: 1 })} END
      AS transaction_status,
    ${draw.chance("fraud", 0.03)} AS fraud_flag,
    ${draw.pick("device", ["Mobile", "Web", "POS"])} AS device_type,
    ${draw.pick("city", ["Austin, USA", "Leeds, UK", "Pune, India"])} AS merchant_location
  FROM ${numbers(500, "n")}
  ORDER BY n
`.collect();

// A file that the user has dropped there already is what they want to see rated.
if ((await dbutils.fs.ls(landing)).length === 0) {
  await dbutils.fs.put(`${landing}/transactions_sample.json`, JSON.stringify(transactions, null, 2));
}

// COMMAND ----------

// DBTITLE 1,Fifty cardholders
const people = await sql`
  SELECT
    ${paddedId("SAMPLE", n, 3)} AS cardholder_id,
    ${paddedId("XXXX-XXXX-XXXX-", draw.integer("card", 0, 9999), 4)} AS card_number,
    ${draw.pick("type", ["Silver", "Gold", "Platinum"])} AS card_type,
    ${paddedId("Sample Customer ", n, 3)} AS customer_name,
    concat(${paddedId("customer", n, 3)}, '@example.com') AS email,
    ${paddedId("202-555-01", n, 2)} AS phone_number,
    ${draw.pick("country", ["USA", "UK", "India"])} AS country,
    'USD' AS preferred_currency,
    ${draw.integer("points", 0, 10_000)} AS reward_points,
    ${draw.integer("risk", 0, 50)} / 100 AS risk_score
  FROM ${numbers(50, "n")}
  ORDER BY n
`.collect();

await dbutils.fs.put(cardholders, `${csvFormat(people)}\n`);

// COMMAND ----------

// DBTITLE 1,What is waiting to be loaded
display(await dbutils.fs.ls(landing));
