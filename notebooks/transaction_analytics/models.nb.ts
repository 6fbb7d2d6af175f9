// Databricks notebook source
// MAGIC %md
// MAGIC # Models: what do more features buy?
// MAGIC
// MAGIC Four models learn to tell fraud from genuine payments, first from every feature and then from only those most
// MAGIC correlated with the label. A fifth of the rows is held back as the **test**. A fifth of the rest is the
// MAGIC **validation** set, which makes every choice. All the rows are used, however many there are.
// MAGIC
// MAGIC **Reads** `prepared_transactions`. **Writes** `model_metrics` and the model `fraud_model`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// MAGIC %md
// MAGIC Ids, names and addresses are no features. In the Kaggle file every payment at a terminal is fraud, which no bank
// MAGIC has ever seen, and the next cell warns of it. It stays in so that the figures compare with the published ones.

// COMMAND ----------

// DBTITLE 1,Load and split
import { charts, compareModels, type Learner, splitDataset, trainModels, type TrainOptions } from "assay/ml";

// prettier-ignore
const features = [
  "amount", "currency", "time_hour", "weekend_transaction", "distance_from_home", "country", "city_size",
  "merchant_category", "merchant_type", "high_risk_merchant", "card_type", "card_present", "device", "channel",
  "velocity_num_transactions", "velocity_total_amount", "velocity_max_single_amount",
  "velocity_unique_merchants", "velocity_unique_countries",
];

const dataset = await splitDataset(table("prepared_transactions"), {
  label: "is_fraud",
  features,
  test: 0.2,
  validation: 0.16,
  split: dbutils.widgets.get("split") === "time" ? "time" : "random",
  time: "timestamp",
  seed: dbutils.widgets.getNumber("seed", { integer: true }),
});
display(dataset.summary());

// COMMAND ----------

// DBTITLE 1,Train on every feature. With millions of rows, more trials and a larger forest cost much and add little
const count = (name: string, usual: number, min = 1) =>
  dbutils.widgets.get(name) === "" ? usual : dbutils.widgets.getNumber(name, { integer: true, min });
const isLarge = dataset.summary().reduce((sum, { rows }) => sum + rows, 0) >= 1_000_000;
const named = dbutils.widgets.get("models").match(/\w+/g) as Learner[] | null;

const search: TrainOptions = {
  learners: named ?? undefined,
  trials: count("trials", isLarge ? 1 : 3),
  settings: {
    random_forest: { trees: count("trees", isLarge ? 20 : 100) },
    gradient_boosting: { trees: count("trees", 100) },
  },
  goal: "roc_auc",
  threshold: "accuracy",
};
const onAll = await trainModels(dataset, search);
display(onAll.flatMap((candidate) => candidate.trials()));

// COMMAND ----------

// DBTITLE 1,Select the features most correlated with the label, by the training rows alone
const correlations = dataset.correlations();
const selected = correlations.slice(0, count("selected_features", 8, 0)).map(({ feature }) => feature);

display(correlations.map((row) => ({ ...row, selected: selected.includes(row.feature) })));

// COMMAND ----------

// DBTITLE 1,Train again on those
const onSelected =
  selected.length > 0 ? await trainModels(dataset.select(selected), { ...search, suffix: "_selected" }) : [];

// COMMAND ----------

// MAGIC %md
// MAGIC Fewer features train faster. They can also cost quality, because correlation sees one feature at a time and only
// MAGIC straight lines: an amount that is suspect when tiny and when large hardly correlates at all.

// COMMAND ----------

// DBTITLE 1,Quality and time, side by side
const comparison = await compareModels([...onAll, ...onSelected]);
await comparison.metrics().saveAsTable("model_metrics", { comment: "Every metric of every model, by split" });

display(comparison.leaderboard());
display(charts.leaderboard(comparison, "accuracy"));

// COMMAND ----------

// DBTITLE 1,Curves
display(charts.roc(comparison));
display(charts.precisionRecall(comparison));

// COMMAND ----------

// DBTITLE 1,Register the best model, and see where it errs and what it leans on
await comparison.register("fraud_model");

display(charts.confusion(comparison));
display(charts.importances(await comparison.best.importances()));
