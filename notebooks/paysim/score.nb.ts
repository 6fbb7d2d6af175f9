// Databricks notebook source
// MAGIC %md
// MAGIC # Score: a probability for every transfer
// MAGIC
// MAGIC A registered model carries its own preprocessing and threshold, so scoring needs only the raw features.
// MAGIC `bundle models serve fraud_model` gives the same scores over HTTP.
// MAGIC
// MAGIC These rows include those that the model learnt from. Judge it by the test rows of `model_metrics`, not by this table.
// MAGIC
// MAGIC **Reads** `transaction_features` and the model `fraud_model`. **Writes** `predictions`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,Score with the latest version
import { charts, loadModel } from "assay/ml";

const model = await loadModel("fraud_model");
const scored = model.score(table("transaction_features"), { keep: ["id", "is_fraud"] });

await sql`SELECT *, ${model.card.version} AS model_version FROM ${scored}`.saveAsTable("predictions", {
  comment: "The fraud model's score for each transfer",
});

// COMMAND ----------

// DBTITLE 1,The transfers to look at first
const riskiest = sql`
  SELECT p.score, f.* FROM predictions p JOIN transaction_features f USING (id) ORDER BY p.score DESC, id LIMIT 10
`;
display(riskiest);

// COMMAND ----------

// DBTITLE 1,Why the first one scores so high
display(charts.reasons(model.explain(await riskiest.first())));
