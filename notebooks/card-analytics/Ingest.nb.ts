// Databricks notebook source
// MAGIC %md
// MAGIC # Ingest
// MAGIC
// MAGIC Copies of the Sparkov data differ: many have been through Excel, which rewrites dates and rounds card numbers.
// MAGIC The reader works out each file's spelling. This notebook says which columns matter, and mends what it can.
// MAGIC
// MAGIC **Reads** the files in `input`. **Writes** `raw_transactions`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Read the files
import type { ReadOptions } from "assay";
import { personal, transactionsPath } from "./inputs.ts";

const files = read(transactionsPath(), {
  dateOrder: dbutils.widgets.get("date_order") as ReadOptions["dateOrder"],
  otherColumns: "ignore",
  columns: {
    trans_date_trans_time: { type: "timestamp", required: true },
    cc_num: "string",
    merchant: { type: "string", required: "column" },
    category: "string",
    amt: { type: "double", required: true },
    first: { type: "string", required: "column" },
    last: { type: "string", required: "column" },
    gender: "string",
    street: "string",
    city: "string",
    state: "string",
    zip: "string",
    lat: "double",
    long: "double",
    city_pop: "bigint",
    job: "string",
    dob: "date",
    trans_num: "string",
    unix_time: "bigint",
    merch_lat: "double",
    merch_long: "double",
    is_fraud: { type: "boolean", required: true },
  },
});

// COMMAND ----------

// MAGIC %md
// MAGIC A birth year of `45` could be 1945 or 2045, and nobody pays before they are born. A repeated `trans_num` is
// MAGIC counted and kept, so that the totals agree with the file.

// COMMAND ----------

// DBTITLE 1,Mend the birth years, and save
const { expectations } = await sql`
  SELECT
    trans_date_trans_time, cc_num, merchant, category, amt, first, last, gender, street, city, state, zip,
    lat, long, city_pop, job,
    CASE WHEN dob > CAST(trans_date_trans_time AS DATE) THEN add_months(dob, -1200) ELSE dob END AS dob,
    trans_num, unix_time, merch_lat, merch_long,
    CAST(is_fraud AS INT) AS is_fraud,
    _rescued_data
  FROM ${files}
`.saveAsTable("raw_transactions", {
  comment: "Card transactions as they were read",
  tags: { ...personal, _rescued_data: "personal" },
  expectations: [
    { name: "the card number is whole", condition: "cc_num IS NULL OR NOT contains(upper(cc_num), 'E+')" },
    { name: "every value fits its type", condition: "_rescued_data IS NULL" },
    { name: "trans_num is not repeated", unique: ["trans_num"] },
  ],
});

const ruined = expectations?.[0]?.failed;
if (ruined) {
  console.warn(
    `A spreadsheet has rounded ${ruined} card numbers, as in 2.29E+15. Customers are told apart by name and birth date.`,
  );
}

// COMMAND ----------

// DBTITLE 1,What was read
// MAGIC %sql
// MAGIC SELECT count(*) AS transactions, sum(is_fraud) AS frauds,
// MAGIC   min(trans_date_trans_time) AS earliest, max(trans_date_trans_time) AS latest
// MAGIC FROM raw_transactions
