// Databricks notebook source
// MAGIC %md
// MAGIC # Sample files
// MAGIC
// MAGIC With no `input`, the job simulates a year of card payments in the layout of the Sparkov data. Fraud is made
// MAGIC likelier at night, online and on a few cards, and its amounts larger, so the dashboard's findings on this sample
// MAGIC are only what was put in. An invented watch list comes with it.
// MAGIC
// MAGIC **Writes** CSV files in the volume `sample`.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Is a sample wanted?
import { draws, elementOf, numbers, paddedId } from "../shared/draws.ts";
import { isSimulated, sampleListPath, transactionsPath } from "./inputs.ts";
import { categories, givenNames, planted, surnames, trades, watchList } from "./sample.ts";
import { states } from "./states.ts";

if (!isSimulated()) dbutils.notebook.exit("No sample is needed.");

const rows = dbutils.widgets.getNumber("sample_rows", { min: 1, max: 1e9, integer: true });

// COMMAND ----------

// DBTITLE 1,Customers and merchants
const customers = createDataFrame(
  Array.from({ length: 600 }, (_, n) => {
    const gender = n % 2 ? "F" : "M";
    const home = states[n % states.length];
    return {
      customer: n,
      cc_num: `9999${String(7_919 * n + 104_729).padStart(12, "0")}`,
      first: planted.people[n]?.first ?? givenNames[gender][(n >> 1) % 16],
      last: planted.people[n]?.last ?? surnames[n % surnames.length],
      gender,
      street: `${n + 1} Sample Street`,
      city: home?.city,
      state: home?.code,
      zip: String(1_000 + n * 163).padStart(5, "0"),
      lat: home?.lat,
      long: home?.long,
      city_pop: 20_000 + ((n * 7_717) % 500_000),
      job: ["Teacher", "Nurse", "Engineer, civil", "Chef", "Accountant"][n % 5],
      dob: new Date(Date.UTC(1940, 0, 1 + ((n * 9_973) % 22_000))).toISOString().slice(0, 10),
    };
  }),
);

const merchants = [
  planted.merchant,
  ...surnames.flatMap((surname) => trades.map((trade) => `fraud_${surname} ${trade}`)),
];

// COMMAND ----------

// DBTITLE 1,Payments, some of them fraudulent
const draw = draws(42, sql.id("n"));

const payments = sql`
  WITH drawn AS (
    SELECT
      n,
      ${draw.integer("customer", 0, 599)} AS customer,
      ${elementOf(merchants, draw.integer("merchant", 0, merchants.length - 1))} AS merchant,
      ${draw.pick("category", categories)} AS category,
      ${draw.integer("day", 0, 365)} AS day,
      CASE WHEN ${draw.chance("awake", 0.6)} THEN ${draw.integer("hour", 7, 22)} ELSE ${draw.integer("hour", 0, 23)} END AS hour
    FROM ${numbers(rows, "n")}
  )
  SELECT
    *,
    1577836800 + day * 86400 + hour * 3600 + ${draw.integer("second", 0, 3599)} AS unix_time,
    ${draw.uniform("size")} AS size,
    ${draw.integer("fraud", 1, 10_000)} <= 20
      * CASE WHEN hour <= 3 OR hour >= 22 THEN 10 ELSE 1 END
      * CASE WHEN category IN ('shopping_net', 'misc_net', 'grocery_pos') THEN 5 ELSE 1 END
      * CASE WHEN customer % 37 = 5 THEN 6 ELSE 1 END AS is_fraud
  FROM drawn
`;

// COMMAND ----------

// DBTITLE 1,Write them as Sparkov does
const written = await sql`
  SELECT
    CAST(timestamp_seconds(unix_time) AS STRING) AS trans_date_trans_time,
    cc_num, merchant, category,
    floor(100 + CASE WHEN is_fraud THEN 110000 * size ELSE 12000 * size * size + 90000 * power(size, 60) END) / 100 AS amt,
    first, last, gender, street, city, state, zip, lat, long, city_pop, job, dob,
    ${paddedId("sample", sql.id("n"), 10)} AS trans_num,
    unix_time,
    floor(lat * 1000 + ${draw.integer("north", -900, 900)}) / 1000 AS merch_lat,
    floor(long * 1000 + ${draw.integer("east", -900, 900)}) / 1000 AS merch_long,
    CAST(is_fraud AS INT) AS is_fraud
  FROM ${payments} AS payments
  JOIN ${customers} AS customers ON customers.customer = payments.customer
`.saveAsFiles(transactionsPath(), { format: "csv" });

await dbutils.fs.put(sampleListPath(), watchList, true);
console.log(`Simulated ${written.rows.toLocaleString("en")} transactions in ${written.path}.`);
