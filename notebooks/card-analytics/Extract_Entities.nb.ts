// Databricks notebook source
// MAGIC %md
// MAGIC # Entities
// MAGIC
// MAGIC Screening compares names, and a name needs screening once however often it pays or is paid.
// MAGIC
// MAGIC **Reads** `raw_transactions`. **Writes** `entities`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Each merchant and each person
await sql`
  SELECT DISTINCT merchant AS entity, 'merchant' AS entity_type
  FROM raw_transactions WHERE merchant IS NOT NULL
  UNION ALL
  SELECT DISTINCT concat_ws(' ', first, last) AS entity, 'person' AS entity_type
  FROM raw_transactions WHERE first IS NOT NULL OR last IS NOT NULL
`.saveAsTable("entities", { comment: "The parties to the transactions", tags: { entity: "personal" } });

// COMMAND ----------

// MAGIC %sql
// MAGIC SELECT entity_type, count(*) AS entities FROM entities GROUP BY entity_type ORDER BY entity_type
