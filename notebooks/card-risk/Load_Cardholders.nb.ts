// Databricks notebook source
// MAGIC %md
// MAGIC # Cardholders
// MAGIC
// MAGIC Reference data: small, and replaced whole on each run. A cardholder who is listed twice would double each of
// MAGIC their transactions in the join, so the second line goes to `quarantine`.
// MAGIC
// MAGIC **Reads** the file in `cardholders`. **Writes** `cardholders`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Find the file
import { tableExists } from "../shared/tables.ts";
import { findPlaces, personal } from "./places.ts";

const places = findPlaces();
const hasFile = places.given.cardholders || (await dbutils.fs.exists(places.cardholders));
if (!hasFile && (await tableExists("cardholders")))
  dbutils.notebook.exit("The cardholders stay as they were.");

// COMMAND ----------

// DBTITLE 1,Read it with the types that the rules need
const types = {
  cardholder_id: "string",
  card_number: "string",
  card_type: "string",
  customer_name: "string",
  email: "string",
  phone_number: "string",
  country: "string",
  preferred_currency: "string",
  reward_points: "bigint",
  risk_score: "double",
} as const;

const cardholders = hasFile
  ? read(places.cardholders, {
      columns: {
        ...types,
        cardholder_id: { type: "string", required: true },
        reward_points: { type: "bigint", required: "column" },
        risk_score: { type: "double", required: "column" },
      },
      otherColumns: "ignore",
      origin: true,
    })
  : createDataFrame([], { ...types, _rescued_data: "string" });

// COMMAND ----------

// DBTITLE 1,Keep one row for each
await cardholders.saveAsTable("cardholders", {
  comment: "Cardholders, with their starting points and risk scores",
  tags: personal,
  expectations: [
    { name: "cardholder_id is not repeated", unique: ["cardholder_id"], onViolation: "drop" },
    {
      name: "has points and a risk score",
      condition: "reward_points IS NOT NULL AND risk_score IS NOT NULL",
    },
  ],
});

// COMMAND ----------

// MAGIC %sql
// MAGIC SELECT card_type, count(*) AS cardholders, round(avg(risk_score), 2) AS mean_risk_score
// MAGIC FROM cardholders GROUP BY card_type ORDER BY cardholders DESC
