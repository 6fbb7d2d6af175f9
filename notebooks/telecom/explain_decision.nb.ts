// Databricks notebook source
// MAGIC %md
// MAGIC # Why was this transaction decided as it was?
// MAGIC
// MAGIC For one transaction: each rule that fired, with its evidence and its points; the score, the case and
// MAGIC its review; and the same record at each layer, back to the line of its raw file.
// MAGIC
// MAGIC It explains the decision that was *stored*, by the rules of that run, even if the rules file has
// MAGIC changed since.
// MAGIC
// MAGIC **Reads** the tables of `fraud_data_pipeline`. **Writes** nothing.

// COMMAND ----------

// DBTITLE 1,Which transaction
dbutils.widgets.text("catalog", "telecommunications");
dbutils.widgets.text("schema", "fraud_data");
dbutils.widgets.text("transaction_id", "", "Left empty: the transaction with the most points");

import { findDecision, findFiredRules } from "./explain/decision.ts";

const decision = await findDecision(dbutils.widgets.get("transaction_id").trim());
const fired = await findFiredRules(decision);

// COMMAND ----------

// DBTITLE 1,The decision, and the rules behind it
import { formatCase, formatRules } from "./explain/format.ts";

console.log(`${formatCase(decision)}\n\n${formatRules(decision, fired)}`);

// COMMAND ----------

// DBTITLE 1,How the points add up
import { waterfall } from "./charts.ts";

display(waterfall(`Risk points of ${decision.transaction_id}`, fired));

// COMMAND ----------

// DBTITLE 1,Back through the layers
import { formatLayers } from "./explain/format.ts";
import { findLayers } from "./explain/layers.ts";

console.log(formatLayers(await findLayers(decision)));
