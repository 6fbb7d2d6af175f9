// Databricks notebook source
// MAGIC %md
// MAGIC # Silver: transactions
// MAGIC
// MAGIC **Silver** gives the transactions types, and adds **features**: facts that no single record holds,
// MAGIC such as how far the account has moved since it was last used. A feature may look back, but never
// MAGIC ahead. It must be what the carrier could have known at that moment.
// MAGIC
// MAGIC **Reads** `bronze_app_transactions`. **Writes** `silver_app_transactions`, still one row a
// MAGIC transaction.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Unwrap the JSON
import { type Fields, parseReport, typedColumns, unreadableFields } from "./fields.ts";

const fields: Fields = {
  account_id: "string",
  transaction_type: "string",
  amount: "double",
  currency: "string",
  merchant: "string",
  payment_method: "string",
  network_type: "string",
  login_method: "string",
  account_age_days: "int",
  subscriber_state: "string",
  subscriber_timezone: "string",
  subscriber_location_lat: "double",
  subscriber_location_long: "double",
  home_location_lat: "double",
  home_location_long: "double",
  sim_swap_recent: "boolean",
  dark_web_breach: "boolean",
  mfa_enabled: "boolean",
  failed_logins_24h: "int",
  password_resets_24h: "int",
  profile_change_count: "int",
  mfa_anomaly_score: "double",
  device_trust_score: "double",
};

const parsed = sql`SELECT *, ${parseReport(fields)} AS parsed FROM bronze_app_transactions`;

// Cached, because three queries read it and parsing is the dear part.
const typed = await sql`
  SELECT * EXCEPT (parsed), ${unreadableFields(fields)} AS unreadable_fields
  FROM (
    SELECT transaction_id, device_id AS subscriber_device_id, transaction_timestamp, ${typedColumns(fields)}, parsed
    FROM ${parsed}
  )
`.cache();

// COMMAND ----------

// MAGIC %md
// MAGIC ## History

// COMMAND ----------

// DBTITLE 1,When each account first used each device
const HOUR = 3_600_000_000;

const keyed = sql`
  SELECT *, unix_micros(transaction_timestamp) AS micros, CAST(round(amount * 100) AS BIGINT) AS cents,
    CASE WHEN account_id IS NULL THEN transaction_id END AS loner
  FROM ${typed}
`;

// The least of structs goes by their first field, and then by their second.
const firstUses = sql`
  SELECT account_id, subscriber_device_id, min(named_struct('micros', micros, 'id', transaction_id)) AS first_use
  FROM ${keyed}
  GROUP BY account_id, subscriber_device_id
`;

// Joined before the windows. After them it would compete with their sort for memory, and both would spill.
const known = sql`
  SELECT keyed.*,
    transaction_id = first_use.id AS is_first_on_device,
    (micros - first_use.micros) DIV ${24 * HOUR} AS days_on_device
  FROM ${keyed} AS keyed LEFT JOIN ${firstUses} AS first_uses USING (account_id, subscriber_device_id)
`;

// COMMAND ----------

// MAGIC %md
// MAGIC A window function lets each row see the rows before it in the same account. "The last hour" is
// MAGIC everything so far, less everything older than an hour, so a later transaction in the same instant is
// MAGIC never counted.
// MAGIC
// MAGIC A transaction with no `account_id` has no history: `loner` gives it a window of its own.

// COMMAND ----------

// DBTITLE 1,Look back along each account
const history = sql`
  SELECT *,
    row_number() OVER so_far - 1 AS prior_transactions,
    (micros - lag(micros) OVER in_order) / 1000000 AS seconds_since_previous,
    lag(subscriber_location_lat) OVER in_order AS previous_lat,
    lag(subscriber_location_long) OVER in_order AS previous_long,
    subscriber_device_id <> lag(subscriber_device_id) OVER in_order AS device_changed,
    subscriber_state <> lag(subscriber_state) OVER in_order AS state_changed,
    coalesce(sum(cents) OVER so_far, 0) AS cents_so_far,
    count(*) OVER over_an_hour_ago AS count_before_hour,
    count(*) OVER over_a_day_ago AS count_before_day,
    coalesce(sum(cents) OVER over_an_hour_ago, 0) AS cents_before_hour,
    coalesce(sum(cents) OVER over_a_day_ago, 0) AS cents_before_day
  FROM ${known}
  WINDOW
    in_order AS (PARTITION BY account_id, loner ORDER BY micros, transaction_id),
    so_far AS (PARTITION BY account_id, loner ORDER BY micros, transaction_id ROWS UNBOUNDED PRECEDING),
    over_an_hour_ago AS (PARTITION BY account_id, loner ORDER BY micros
      RANGE BETWEEN UNBOUNDED PRECEDING AND ${HOUR} PRECEDING),
    over_a_day_ago AS (PARTITION BY account_id, loner ORDER BY micros
      RANGE BETWEEN UNBOUNDED PRECEDING AND ${24 * HOUR} PRECEDING)
`;

// COMMAND ----------

// MAGIC %md
// MAGIC ## Place and time
// MAGIC
// MAGIC Distances are great circles. Three in the morning means three where the subscriber is, with daylight
// MAGIC saving. A transaction with no time zone is taken as UTC, and one whose zone is unknown has no local
// MAGIC time.

// COMMAND ----------

// DBTITLE 1,Distances and the local clock
import { findClocks, localTime, sameZoneAndDay } from "./clocks.ts";
import { kilometres } from "./geography.ts";

const located = sql`
  SELECT history.*,
    ${kilometres("home_location", "subscriber_location")} AS distance_from_home_km,
    ${kilometres("previous", "subscriber_location")} AS distance_from_previous_km,
    ${localTime} AS local_time
  FROM ${history} AS history
  LEFT JOIN ${await findClocks(typed)} AS clocks ON ${sameZoneAndDay}
`;

// COMMAND ----------

// DBTITLE 1,The features
const features = sql`
  SELECT
    * EXCEPT (micros, cents, loner, previous_lat, previous_long, local_time,
      cents_so_far, count_before_hour, count_before_day, cents_before_hour, cents_before_day),
    prior_transactions + 1 - count_before_hour AS transactions_1h,
    prior_transactions + 1 - count_before_day AS transactions_24h,
    (cents_so_far - cents_before_hour) / 100 AS amount_1h,
    (cents_so_far - cents_before_day) / 100 AS amount_24h,
    (cents_so_far - coalesce(cents, 0)) / nullif(prior_transactions * 100, 0) AS prior_mean_amount,
    cents * prior_transactions / nullif(cents_so_far - cents, 0) AS amount_to_mean_ratio,
    distance_from_previous_km * 3600 / nullif(seconds_since_previous, 0) AS speed_kmh,
    hour(local_time) AS local_hour,
    dayofweek(local_time) AS local_day_of_week,
    cents > 0 AND cents % 10000 = 0 AS is_round_amount,
    account_age_days < 30 AS is_new_account,
    transaction_type IN ('sim_change', 'address_change', 'plan_change') AS is_account_change
  FROM ${located}
`;

// COMMAND ----------

// MAGIC %md
// MAGIC The flags are the classic warning signs, ready for a query or a model. They are never null. What a
// MAGIC sign is *worth* is not decided here but in `rules.yml`, which reads the features behind them.

// COMMAND ----------

// DBTITLE 1,Ten flags
const flagged = sql`
  SELECT *,
    coalesce(sim_swap_recent, false) AS sim_swap_flag,
    coalesce(dark_web_breach, false) AS dark_web_breach_flag,
    coalesce(distance_from_home_km > 500, false) AS geo_anomaly_flag,
    coalesce(distance_from_previous_km > 100 AND (seconds_since_previous = 0 OR speed_kmh > 900), false)
      AS high_geo_velocity_flag,
    coalesce(amount > 1000, false) AS high_value_transaction_flag,
    coalesce(failed_logins_24h >= 1, false) AS login_failure_flag,
    coalesce(NOT mfa_enabled, false) AS no_mfa_flag,
    coalesce(is_first_on_device, false) AS new_device_flag,
    coalesce(password_resets_24h >= 1, false) AS password_reset_flag,
    coalesce(local_hour >= 23 OR local_hour < 6, false) AS after_hours_flag
  FROM ${features}
`;

// COMMAND ----------

// DBTITLE 1,Save, with expectations
import { personalPlaces } from "./geography.ts";

await flagged.saveAsTable("silver_app_transactions", {
  comment: "Transactions, typed, with risk features",
  overwriteSchema: true,
  tags: personalPlaces,
  expectations: [
    {
      name: "has its ids",
      condition: "transaction_id IS NOT NULL AND subscriber_device_id IS NOT NULL",
      onViolation: "fail",
    },
    { name: "every field fits its type", condition: "unreadable_fields IS NULL" },
    { name: "the time zone is known", condition: "local_hour IS NOT NULL" },
    { name: "the amount is not negative", condition: "coalesce(amount, 0) >= 0" },
    {
      name: "scores are from 0 to 100",
      condition:
        "coalesce(device_trust_score, 0) BETWEEN 0 AND 100 AND coalesce(mfa_anomaly_score, 0) BETWEEN 0 AND 100",
    },
    {
      name: "places are on the globe",
      condition:
        "greatest(abs(subscriber_location_lat), abs(home_location_lat), 0) <= 90 AND " +
        "greatest(abs(subscriber_location_long), abs(home_location_long), 0) <= 180",
    },
  ],
});

// COMMAND ----------

// DBTITLE 1,The day, by the subscriber's clock
display.chart(
  sql`
    SELECT local_hour, IF(after_hours_flag, 'after hours', 'daytime') AS period, count(*) AS transactions
    FROM silver_app_transactions WHERE local_hour IS NOT NULL GROUP BY 1, 2 ORDER BY 1
  `,
  {
    title: "Transactions by local hour",
    mark: { type: "bar", tooltip: true },
    encoding: {
      x: { field: "local_hour", type: "ordinal", title: "local hour", axis: { labelAngle: 0 } },
      y: { field: "transactions", type: "quantitative" },
      color: { field: "period", title: null, sort: "descending" },
    },
  },
);

// COMMAND ----------

// DBTITLE 1,The fastest travellers
// MAGIC %sql
// MAGIC SELECT transaction_id, account_id, subscriber_state, round(distance_from_previous_km) AS km,
// MAGIC   seconds_since_previous, round(speed_kmh) AS speed_kmh
// MAGIC FROM silver_app_transactions
// MAGIC WHERE high_geo_velocity_flag
// MAGIC ORDER BY speed_kmh DESC, transaction_id
// MAGIC LIMIT 5
