// Databricks notebook source
// MAGIC %md
// MAGIC # Gold: transactions
// MAGIC
// MAGIC **Gold** is the table that the business reads, and a promise to those who build on it: silver may
// MAGIC gain and lose columns, and these stay. It holds no fraud label, so no rule or model that reads it can
// MAGIC cheat.
// MAGIC
// MAGIC **Reads** `silver_app_transactions`. **Writes** `gold_app_transactions`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Choose the columns
import { personalPlaces } from "./geography.ts";

await sql`
  SELECT
    -- What happened
    transaction_id, transaction_timestamp, account_id, subscriber_device_id,
    transaction_type, amount, currency, merchant, payment_method, network_type, login_method,

    -- Where and when
    subscriber_state, subscriber_timezone, subscriber_location_lat, subscriber_location_long,
    home_location_lat, home_location_long, distance_from_home_km, local_hour, local_day_of_week,

    -- The state of the account
    account_age_days, is_new_account, sim_swap_recent, dark_web_breach, mfa_enabled, mfa_anomaly_score,
    failed_logins_24h, password_resets_24h, profile_change_count, device_trust_score,

    -- Against its history
    prior_transactions, is_first_on_device, days_on_device, prior_mean_amount, amount_to_mean_ratio,
    seconds_since_previous, distance_from_previous_km, speed_kmh, device_changed, state_changed,
    transactions_1h, transactions_24h, amount_1h, amount_24h, is_round_amount, is_account_change,

    -- Warning signs
    sim_swap_flag, dark_web_breach_flag, geo_anomaly_flag, high_geo_velocity_flag, high_value_transaction_flag,
    login_failure_flag, no_mfa_flag, new_device_flag, password_reset_flag, after_hours_flag
  FROM silver_app_transactions
`.saveAsTable("gold_app_transactions", {
  comment: "Transactions and their features, with no label",
  overwriteSchema: true,
  tags: personalPlaces,
});

// COMMAND ----------

// DBTITLE 1,The business, at a glance
// MAGIC %sql
// MAGIC SELECT transaction_type, count(*) AS transactions, round(sum(amount)) AS total_amount,
// MAGIC   round(avg(amount), 2) AS mean_amount, count_if(sim_swap_flag) AS after_sim_swap
// MAGIC FROM gold_app_transactions
// MAGIC GROUP BY transaction_type
// MAGIC ORDER BY transactions DESC, transaction_type
