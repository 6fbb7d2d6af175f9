// Databricks notebook source
// MAGIC %md
// MAGIC # Train: four models, and the best one kept
// MAGIC
// MAGIC The rows are parted 60/20/20. **Training** rows fit the preprocessing and the models. **Validation** rows choose
// MAGIC each model's settings, its threshold and the winner. **Test** rows are scored once, at the end, and decide nothing:
// MAGIC that is what makes their figures honest.
// MAGIC
// MAGIC **Reads** `gold_transactions`. **Writes** `transaction_features`, `model_metrics` and the model `fraud_model`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// MAGIC %md
// MAGIC Ids, names and addresses are left out, since a model could only learn them by heart. The two **errors** say how far
// MAGIC a balance moved from what the amount would explain. `step`, the hour since the start, stays only to split by time.

// COMMAND ----------

// DBTITLE 1,Features, as a table, so that the model can record the version that it learnt from
// MAGIC %sql
// MAGIC CREATE OR REFRESH LIVE TABLE transaction_features
// MAGIC COMMENT 'What the fraud model knows about each transfer'
// MAGIC AS SELECT id, step, is_fraud,
// MAGIC   type, amount, oldBalanceOrig, newBalanceOrig, oldBalanceDest, newBalanceDest, diffOrig, diffDest,
// MAGIC   round(diffOrig + amount, 2) AS errorOrig,
// MAGIC   round(amount - diffDest, 2) AS errorDest,
// MAGIC   step % 24 AS hour,
// MAGIC   countryOrig <> countryDest AS isCrossBorder,
// MAGIC   isUnauthorizedOverdraft, age_group
// MAGIC FROM live.gold_transactions

// COMMAND ----------

// DBTITLE 1,Split the rows, leaving out any feature that this input does not have
import { charts, compareModels, splitDataset, trainModels } from "assay/ml";

const examples = table("transaction_features");
const names = (await examples.columns())
  .map(({ name }) => name)
  .filter((name) => !["id", "step", "is_fraud"].includes(name));
const counts = names.map((name) => sql.fragment`count(${sql.id(name)}) AS ${sql.id(name)}`);
const known = await sql`SELECT ${sql.join(counts)} FROM ${examples}`.first();

const dataset = await splitDataset(examples, {
  label: "is_fraud",
  features: names.filter((name) => name === "amount" || known[name] !== 0),
  split: dbutils.widgets.get("split") === "time" ? "time" : "random",
  time: "step",
  seed: dbutils.widgets.getNumber("seed", { integer: true }),
});
display(dataset.summary());

// COMMAND ----------

// DBTITLE 1,Search each model's settings
const candidates = await trainModels(dataset, {
  trials: dbutils.widgets.getNumber("trials", { integer: true, min: 1 }),
  goal: "pr_auc",
  threshold: "f1",
});
display(candidates.flatMap((candidate) => candidate.trials()));

// COMMAND ----------

// MAGIC %md
// MAGIC Fraud is rare, so calling everything genuine is right nearly every time. That is the **baseline** in the last row,
// MAGIC and the reason to read `f1` and `pr_auc` before `accuracy`.

// COMMAND ----------

// DBTITLE 1,The leaderboard
const comparison = await compareModels(candidates);
await comparison.metrics().saveAsTable("model_metrics", { comment: "Every metric of every model, by split" });

display(comparison.leaderboard());
display(charts.leaderboard(comparison, "f1"));

// COMMAND ----------

// DBTITLE 1,With a rare class, ROC curves flatter every model. Precision and recall tell them apart
display(charts.roc(comparison));
display(charts.precisionRecall(comparison));

// COMMAND ----------

// DBTITLE 1,Where the best model errs, and what it leans on
display(charts.confusion(comparison));
display(charts.importances(await comparison.best.importances()));

// COMMAND ----------

// DBTITLE 1,Register it
const { name, version, trained_on } = await comparison.register("fraud_model");
display(
  trained_on.map((source) => ({
    name,
    version,
    model: comparison.best.name,
    trained_on: source.table,
    table_version: source.version,
  })),
);
