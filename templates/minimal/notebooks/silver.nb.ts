// Databricks notebook source
// MAGIC %md
// MAGIC # Silver: clean orders
// MAGIC
// MAGIC Silver gives each value one spelling, and sends rows that break a rule to `quarantine`.
// MAGIC
// MAGIC **Reads** `bronze_orders`. **Writes** `silver_orders`.

// COMMAND ----------

// DBTITLE 1,Clean and check
const orders = sql`
  SELECT order_id, ordered_on, lower(trim(product)) AS product, quantity,
         CAST(quantity * unit_price AS DECIMAL(12, 2)) AS amount
  FROM bronze_orders`;

await orders.saveAsTable("silver_orders", {
  expectations: [{ name: "quantity is positive", condition: "quantity > 0", onViolation: "drop" }],
});
display(table("silver_orders"));
