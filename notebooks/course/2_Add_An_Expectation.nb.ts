// Databricks notebook source
// MAGIC %md
// MAGIC # Exercise 2: add an expectation
// MAGIC
// MAGIC An **expectation** says what each row of a write should satisfy. A row that doesn't can be counted
// MAGIC (`warn`), moved to the `quarantine` table (`drop`), or stop the write (`fail`).
// MAGIC
// MAGIC **Your task.** Keep negative amounts out of `clean_orders`, and in quarantine. A change of SIM or
// MAGIC address costs nothing or has no amount, and must stay.

// COMMAND ----------

// MAGIC %run ./Settings

// COMMAND ----------

// DBTITLE 1,Set up. Run it again to start over
import { exercise } from "./checks/add-an-expectation.ts";

await exercise.prepare();

// COMMAND ----------

// DBTITLE 1,What you have
// MAGIC %sql
// MAGIC SELECT * FROM typed_orders ORDER BY transaction_id

// COMMAND ----------

// DBTITLE 1,Your answer
const written = await table("typed_orders").saveAsTable("clean_orders", {
  expectations: [],
});
display(table("clean_orders"));

// COMMAND ----------

// DBTITLE 1,Stuck? Change the 0 to 1, 2 or 3
exercise.hints(0);

// COMMAND ----------

// DBTITLE 1,Check
await exercise.check(written);
