// Databricks notebook source
// MAGIC %md
// MAGIC # The medallion layers, by way of a fraud
// MAGIC
// MAGIC Data arrives as **raw** files, is kept whole in **bronze**, gets its meaning in **silver**, and is
// MAGIC shaped for a use in **gold**. This course shows why, on a mobile carrier's simulated transactions.
// MAGIC
// MAGIC 1. The **tour** follows one SIM-swap theft through each layer to a decision.
// MAGIC 2. Five **exercises** have you build a piece of each layer. They are shown here unanswered, so each
// MAGIC    ends on "Not yet".
// MAGIC 3. Their **solutions** come last.
// MAGIC
// MAGIC To do them yourself, open `notebooks/course/` in an Assay workspace.

// COMMAND ----------

// DBTITLE 1,The job makes the carrier's tables next, unless they are there already
dbutils.widgets.text("catalog", "telecommunications");
dbutils.widgets.text("source_schema", "fraud_data");

const schema = sql.id(dbutils.widgets.get("catalog"), dbutils.widgets.get("source_schema"));
try {
  await sql`SELECT * FROM ${schema}.transaction_risk`.columns();
  dbutils.jobs.taskValues.set("has_data", true);
} catch (error) {
  if (!(error instanceof AssayError && error.details.missingTable)) throw error;
  dbutils.jobs.taskValues.set("has_data", false);
}
dbutils.jobs.taskValues.set("is_export", true);
