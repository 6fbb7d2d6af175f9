// Databricks notebook source
// MAGIC %md
// MAGIC # Enrich: time zones and holidays
// MAGIC
// MAGIC Three in the morning is suspicious only on the cardholder's own clock. Millions of rows share a few hundred
// MAGIC places and a few years, so each of those is looked up **once**, offline, and the answers are joined back.
// MAGIC
// MAGIC **Reads** `raw_transactions`. **Writes** `enriched_transactions`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,The time zone of each distinct place
import { findHolidays } from "./holidays.ts";
import { personal } from "./inputs.ts";
import { checkZone, findZone, type Place } from "./zones.ts";

const places = await sql`SELECT DISTINCT lat, long, state FROM raw_transactions`.collect<Place>();

const zones = createDataFrame(
  places.map((place) => ({ ...place, timezone: findZone(place) })),
  { lat: "double", long: "double", state: "string", timezone: "string" },
);

// COMMAND ----------

// DBTITLE 1,The holidays of each distinct year
const years = await sql`
  SELECT DISTINCT year(trans_date_trans_time) AS year FROM raw_transactions
`.collect<{ year: number }>();

const holidays = createDataFrame(
  findHolidays(
    dbutils.widgets.get("holiday_country"),
    years.map(({ year }) => year),
  ),
  { holiday_date: "date", holiday_name: "string" },
);

// COMMAND ----------

// MAGIC %md
// MAGIC Sparkov's timestamps are the cardholder's wall clock already. If yours are in one zone, such as UTC, name it in
// MAGIC `source_timezone` and they are converted, daylight saving included.

// COMMAND ----------

// DBTITLE 1,The cardholder's clock
const source = dbutils.widgets.get("source_timezone");

const localTime =
  source.toLowerCase() === "local"
    ? sql.fragment`t.trans_date_trans_time`
    : sql.fragment`from_utc_timestamp(to_utc_timestamp(t.trans_date_trans_time, ${checkZone(source)}), z.timezone)`;

// COMMAND ----------

// DBTITLE 1,Join both lookups back
await sql`
  WITH located AS (
    SELECT t.* EXCEPT (_rescued_data), z.timezone, ${localTime} AS local_time
    FROM raw_transactions AS t
    LEFT JOIN ${zones} AS z ON z.lat <=> t.lat AND z.long <=> t.long AND z.state <=> t.state
  )
  SELECT
    located.*,
    CAST(trans_date_trans_time AS DATE) AS trans_date,
    year(trans_date_trans_time) AS trans_year,
    month(trans_date_trans_time) AS trans_month,
    hour(local_time) AS local_hour,
    CAST(hour(local_time) <= 5 AS INT) AS is_night_transaction,
    CASE WHEN local_time IS NOT NULL THEN CAST(h.holiday_name IS NOT NULL AS INT) END AS is_holiday,
    h.holiday_name
  FROM located
  LEFT JOIN ${holidays} AS h ON h.holiday_date = CAST(local_time AS DATE)
`.saveAsTable("enriched_transactions", {
  partitionBy: ["trans_year", "trans_month"],
  comment: "Card transactions with the cardholder's time zone, hour and holidays",
  tags: personal,
  expectations: [{ name: "the time zone is known", condition: "timezone IS NOT NULL" }],
});

// COMMAND ----------

// DBTITLE 1,Transactions in each zone
// MAGIC %sql
// MAGIC SELECT timezone, count(*) AS transactions, sum(is_night_transaction) AS at_night, sum(is_holiday) AS on_holidays
// MAGIC FROM enriched_transactions GROUP BY timezone ORDER BY transactions DESC
