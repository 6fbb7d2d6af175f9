// Databricks notebook source
// MAGIC %md
// MAGIC # Solution 2: add an expectation
// MAGIC
// MAGIC A `WHERE` clause would give the same table, and no trace of what it left out. The expectation keeps
// MAGIC the bad rows with a reason, and its counts show in the run's summary.

// COMMAND ----------

// MAGIC %run ../Settings

// COMMAND ----------

// DBTITLE 1,Set up
import { exercise } from "../checks/add-an-expectation.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,The answer
const written = await table("typed_orders").saveAsTable("clean_orders", {
  expectations: [
    { name: "the amount is not negative", condition: "amount IS NULL OR amount >= 0", onViolation: "drop" },
  ],
});
display(table("clean_orders"));
display(sql`SELECT record, reason FROM quarantine WHERE table_name LIKE '%clean_orders'`);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(written);
