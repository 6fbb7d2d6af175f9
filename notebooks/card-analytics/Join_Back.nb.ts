// Databricks notebook source
// MAGIC %md
// MAGIC # Join the verdicts back
// MAGIC
// MAGIC Each transaction takes the verdicts on its merchant and its customer. `screened_entities` has one row for a name
// MAGIC and a type, so joining on both can neither drop a transaction nor repeat one.
// MAGIC
// MAGIC **Reads** `enriched_transactions` and `screened_entities`. **Writes** `final_transactions`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// MAGIC %md
// MAGIC A customer is a card. Where a spreadsheet has rounded the numbers, different cards look alike, and a name with a
// MAGIC birth date has to do. Either way the id is a digest, so reports need show no card number and no name.

// COMMAND ----------

// DBTITLE 1,What tells customers apart
import { personal } from "./inputs.ts";

const { ruined } = await sql`
  SELECT count_if(contains(upper(cc_num), 'E+')) AS ruined FROM enriched_transactions
`.first<{ ruined: number }>();

const person = sql.fragment`concat_ws('|', t.first, t.last, CAST(t.dob AS STRING))`;
const identity = ruined > 0 ? person : sql.fragment`coalesce(t.cc_num, ${person})`;

// COMMAND ----------

// DBTITLE 1,One row a transaction
await sql`
  SELECT
    t.*,
    concat('C-', substr(md5(${identity}), 1, 12)) AS customer_id,
    m.sanctions_hit AS sanctions_hit_merchant,
    p.sanctions_hit AS sanctions_hit_customer,
    -- A hit if either is one, clear if both are, and otherwise null.
    CAST(m.sanctions_hit = 1 OR p.sanctions_hit = 1 AS INT) AS sanctions_hit
  FROM enriched_transactions AS t
  LEFT JOIN (SELECT * FROM screened_entities WHERE entity_type = 'merchant') AS m ON m.entity = t.merchant
  LEFT JOIN (SELECT * FROM screened_entities WHERE entity_type = 'person') AS p
    ON p.entity = concat_ws(' ', t.first, t.last)
`.saveAsTable("final_transactions", {
  comment: "Card transactions, enriched and screened",
  tags: { ...personal, customer_id: [] },
});

// COMMAND ----------

// DBTITLE 1,Transactions by verdict
// MAGIC %sql
// MAGIC SELECT sanctions_hit, sanctions_hit_merchant, sanctions_hit_customer, count(*) AS transactions
// MAGIC FROM final_transactions GROUP BY 1, 2, 3 ORDER BY transactions DESC
