// Databricks notebook source
// MAGIC %md
// MAGIC # A sample of mobile-money transfers
// MAGIC
// MAGIC With no `input`, this notebook simulates what a bank's four systems would deliver. The same `rows` and `seed` give
// MAGIC the same files. Nobody in them is real.
// MAGIC
// MAGIC **Reads** nothing. **Writes** the folders `transactions`, `customers`, `countries` and `fraud_reports` in the
// MAGIC volume `sample`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,Generate only when there is no input
import { draws, elementOf, numbers, paddedId } from "../shared/draws.ts";
import { sampleFolder } from "./sources.ts";

if (dbutils.widgets.get("input") !== "")
  dbutils.notebook.exit("The job has an input, so no sample is needed.");

const rows = dbutils.widgets.getNumber("rows", { integer: true, min: 1, max: 1e9 });
const seed = dbutils.widgets.getNumber("seed", { integer: true });
const customerCount = Math.ceil(rows / 10);
const folder = sampleFolder();

// COMMAND ----------

// DBTITLE 1,Countries, with rough centres
const countries = [
  { country: "Brazil", alpha2_code: "BR", alpha3_code: "BRA", numeric_code: 76, lat_avg: -11, long_avg: -53 },
  { country: "France", alpha2_code: "FR", alpha3_code: "FRA", numeric_code: 250, lat_avg: 47, long_avg: 2 },
  { country: "Ghana", alpha2_code: "GH", alpha3_code: "GHA", numeric_code: 288, lat_avg: 8, long_avg: -1 },
  { country: "India", alpha2_code: "IN", alpha3_code: "IND", numeric_code: 356, lat_avg: 22, long_avg: 79 },
  { country: "Kenya", alpha2_code: "KE", alpha3_code: "KEN", numeric_code: 404, lat_avg: 0, long_avg: 38 },
  {
    country: "Mexico",
    alpha2_code: "MX",
    alpha3_code: "MEX",
    numeric_code: 484,
    lat_avg: 24,
    long_avg: -102,
  },
  { country: "Peru", alpha2_code: "PE", alpha3_code: "PER", numeric_code: 604, lat_avg: -9, long_avg: -75 },
  { country: "Spain", alpha2_code: "ES", alpha3_code: "ESP", numeric_code: 724, lat_avg: 40, long_avg: -4 },
];
await createDataFrame(countries).saveAsFiles(`${folder}/countries`, { format: "csv" });

const codes = countries.map(({ alpha3_code }) => alpha3_code);
const home = elementOf(codes, sql.fragment`customer % ${codes.length}`);

// COMMAND ----------

// DBTITLE 1,Customers, whose addresses have two lines
const person = draws(seed, sql.id("customer"));

await sql`
  SELECT ${paddedId("customer_", sql.id("customer"), 7)} AS id,
    ${person.pick("first name", ["Ama", "Bruno", "Chloe", "Dev", "Elena", "Femi", "Grace", "Hugo"])} AS firstname,
    ${person.pick("last name", ["Alvarez", "Boateng", "Costa", "Dubois", "Iyer", "Kamau", "Quispe"])} AS lastname,
    concat('customer', CAST(customer AS STRING), '@example.com') AS email,
    concat(CAST(${person.integer("house", 1, 200)} AS STRING), ' Sample Street,\nExample Town') AS address,
    ${home} AS country,
    CASE WHEN ${person.chance("abroad", 0.1)} THEN ${person.pick("visited", codes)} ELSE ${home} END AS last_country_logged,
    date_add(DATE '2019-01-01', CAST(${person.integer("joined", 0, 1500)} AS INT)) AS creation_date,
    date_add(DATE '2024-01-01', CAST(${person.integer("active", 0, 30)} AS INT)) AS last_activity_date,
    ${person.integer("age group", 2, 8)} AS age_group
  FROM ${numbers(customerCount, "customer")}
`.saveAsFiles(`${folder}/customers`, { format: "csv" });

// COMMAND ----------

// MAGIC %md
// MAGIC Three transfers in a hundred are fraud. A thief tends to take the exact balance, at any hour, often to another country
// MAGIC and to an account whose balance the bank never sees. Honest customers do each of those things too, only less
// MAGIC often, so no single column tells the two apart.

// COMMAND ----------

// DBTITLE 1,Decide what happens in each transfer
const d = draws(seed, sql.id("n"));
const often = (name: string, fraud: number, genuine: number) =>
  sql.fragment`${d.uniform(name)} < CASE WHEN is_fraud THEN ${fraud} ELSE ${genuine} END`;

const transfers = sql`
  WITH drawn AS (
    SELECT n, ${d.integer("customer", 1, customerCount)} AS customer, ${d.chance("fraud", 0.03)} AS is_fraud,
      round(exp(11 + 1.2 * ${d.bell("balance")})) AS balance, round(exp(12 + ${d.bell("their balance")})) AS their_balance
    FROM ${numbers(rows, "n")}
  )
  SELECT n, ${paddedId("transfer_", sql.id("n"), 9)} AS id, customer, is_fraud, balance, their_balance,
    CASE WHEN is_fraud THEN ${d.pick("theft", ["TRANSFER", "CASH_OUT"])}
      ELSE ${d.pick("type", { PAYMENT: 10, CASH_OUT: 10, CASH_IN: 6, TRANSFER: 3, DEBIT: 1 })} END AS type,
    CASE WHEN ${often("empties", 0.98, 0.0005)} THEN balance
      ELSE floor(balance * ${d.integer("share", 1, 1400)} / 10) / 100 END AS amount,
    24 * ${d.integer("day", 0, 29)} + CASE WHEN ${often("any hour", 1, 0.1)} THEN ${d.integer("hour", 0, 23)}
      ELSE ${d.integer("daytime", 8, 21)} END AS step,
    CASE WHEN ${often("abroad", 0.6, 0.1)} THEN ${d.pick("destination", codes)} ELSE ${home} END AS destination,
    ${often("unseen", 0.5, 0.02)} AS is_unseen
  FROM drawn
`;

// COMMAND ----------

// DBTITLE 1,Write the transfers, with the stray dashes that the source system puts in country codes
await sql`
  SELECT id, ${paddedId("customer_", sql.id("customer"), 7)} AS customer_id, step, type, amount,
    ${paddedId("C", sql.id("customer"), 9)} AS nameOrig,
    concat(CASE WHEN type = 'PAYMENT' THEN 'M' ELSE 'C' END, CAST(${d.integer("payee", 1e6, 9e6)} AS STRING)) AS nameDest,
    balance AS oldBalanceOrig,
    round(CASE WHEN type = 'CASH_IN' THEN balance + amount ELSE greatest(balance - amount, 0) END, 2) AS newBalanceOrig,
    CASE WHEN is_unseen OR type = 'PAYMENT' THEN 0 ELSE their_balance END AS oldBalanceDest,
    CASE WHEN is_unseen OR type = 'PAYMENT' THEN 0
      WHEN type = 'CASH_IN' THEN greatest(round(their_balance - amount, 2), 0)
      ELSE round(their_balance + amount, 2) END AS newBalanceDest,
    concat(${home}, CASE WHEN ${d.chance("dashes", 0.05)} THEN '--' ELSE '' END) AS countryOrig,
    concat(CASE WHEN ${d.chance("more dashes", 0.05)} THEN '--' ELSE '' END, destination) AS countryDest,
    CAST(type <> 'CASH_IN' AND amount > balance AS INT) AS isUnauthorizedOverdraft
  FROM ${transfers}
`.saveAsFiles(`${folder}/transactions`);

// COMMAND ----------

// DBTITLE 1,Report the frauds. A transfer with no report is genuine
await sql`SELECT id, is_fraud FROM ${transfers} WHERE is_fraud`.saveAsFiles(`${folder}/fraud_reports`, {
  format: "csv",
});

display(
  sql`SELECT type, count(*) AS transfers, count_if(is_fraud) AS frauds FROM ${transfers} GROUP BY type ORDER BY type`,
);
