// Databricks notebook source
// MAGIC %md
// MAGIC The tour and exercise 4 read the tables of `fraud_data_pipeline`. If there are none yet, this job makes them.

// COMMAND ----------

dbutils.widgets.text("catalog", "telecommunications");
dbutils.widgets.text("source_schema", "fraud_data");

const name = `${dbutils.widgets.get("catalog")}.${dbutils.widgets.get("source_schema")}.transaction_risk`;
const exists = await table(name)
  .columns()
  .then(
    () => true,
    (error: unknown) => {
      if (error instanceof AssayError && error.details.missingTable) return false;
      throw error;
    },
  );
dbutils.jobs.taskValues.set("exists", exists);
