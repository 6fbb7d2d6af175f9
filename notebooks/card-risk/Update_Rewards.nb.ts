// Databricks notebook source
// MAGIC %md
// MAGIC # Reward balances
// MAGIC
// MAGIC A balance is the starting points, and a point for every 10 spent in a successful transaction. It is worked out
// MAGIC from the whole history each time. Adding each day's points to the last balance would count a day twice if the
// MAGIC job were run again.
// MAGIC
// MAGIC **Reads** `cardholders` and `transactions`. **Writes** `cardholder_rewards`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Starting points and points earned
await sql`
  WITH earned AS (
    SELECT cardholder_id, sum(TRY_CAST(round(transaction_amount / 10) AS BIGINT)) AS points
    FROM transactions
    WHERE transaction_status = 'SUCCESS'
    GROUP BY cardholder_id
  )
  SELECT c.cardholder_id, c.reward_points + coalesce(earned.points, 0) AS reward_points
  FROM cardholders AS c
  LEFT JOIN earned ON earned.cardholder_id = c.cardholder_id
`.saveAsTable("cardholder_rewards", { comment: "Each cardholder's running balance of reward points" });

// COMMAND ----------

// DBTITLE 1,The largest balances
// MAGIC %sql
// MAGIC SELECT r.cardholder_id, c.reward_points AS starting_points, r.reward_points AS balance
// MAGIC FROM cardholder_rewards AS r
// MAGIC JOIN cardholders AS c ON c.cardholder_id = r.cardholder_id
// MAGIC ORDER BY balance DESC, r.cardholder_id
// MAGIC LIMIT 10
