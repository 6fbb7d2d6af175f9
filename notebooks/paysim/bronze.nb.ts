// Databricks notebook source
// MAGIC %md
// MAGIC # Bronze: the four sources
// MAGIC
// MAGIC **Bronze** is the record of what arrived: typed, and otherwise untouched. A record that cannot be read goes to
// MAGIC `quarantine`, and a field that nobody expected goes to `_rescued_data`.
// MAGIC
// MAGIC **Reads** `input`, or the volume `sample`. **Writes** `bronze_transactions`, `fraud_reports`, `banking_customers`
// MAGIC and `country_coordinates`.

// COMMAND ----------

// MAGIC %run ./parameters

// COMMAND ----------

// DBTITLE 1,Find the sources
import type { ColumnOptions, ReadOptions } from "assay";
import { findSources, isLoadedFrom, sampleFolder } from "./sources.ts";

const input = dbutils.widgets.getPath("input");
const sources = await findSources(input || sampleFolder());
display([sources]);

// COMMAND ----------

// DBTITLE 1,What a transfer holds, under each name that PaySim has used
const transfer = {
  step: { type: "int", required: true },
  type: { type: "string", required: true, aliases: ["action"] },
  amount: { type: "double", required: true },
  nameOrig: "string",
  nameDest: "string",
  oldBalanceOrig: { type: "double", aliases: ["oldbalanceOrg"] },
  newBalanceOrig: "double",
  oldBalanceDest: "double",
  newBalanceDest: "double",
  countryOrig: "string",
  countryDest: "string",
  isUnauthorizedOverdraft: "boolean",
} satisfies ReadOptions["columns"];

const tags = { nameOrig: "personal", nameDest: "personal", _rescued_data: "personal" };

// COMMAND ----------

// MAGIC %md
// MAGIC A bank's feed only grows, so a second run on the same folder takes just the files that are new. The reports are
// MAGIC read whole each time, because fraud is reported long after it happens.

// COMMAND ----------

// DBTITLE 1,A feed of transfers, with reports apart
if (sources.reports) {
  const isSameFeed = input !== "" && (await isLoadedFrom("bronze_transactions", sources.transactions));
  await read(sources.transactions, {
    columns: { id: "string", customer_id: "string", ...transfer },
    otherColumns: "rescue",
    incremental: true,
  }).saveAsTable("bronze_transactions", {
    ...(isSameFeed ? { mode: "append" } : { overwriteSchema: true }),
    properties: { source: sources.transactions },
    tags,
  });

  await read(sources.reports, {
    columns: { id: { type: "string", required: true }, is_fraud: { type: "boolean", required: true } },
    otherColumns: "ignore",
  }).saveAsTable("fraud_reports", { overwriteSchema: true });
}

// COMMAND ----------

// MAGIC %md
// MAGIC A PaySim file has no ids and no customers. A transfer's place in the file serves as its id, and the paying account
// MAGIC stands for the customer. The file's labels become the reports.

// COMMAND ----------

// DBTITLE 1,Or a PaySim file, with its labels inside
if (!sources.reports) {
  const file = read(sources.transactions, {
    columns: { ...transfer, isFraud: { type: "boolean", required: true }, isFlaggedFraud: "boolean" },
    otherColumns: "rescue",
    origin: true,
  });
  await sql`
    SELECT concat(regexp_extract(_source_file, '[^/\\\\]*$', 0), ':', CAST(_line AS STRING)) AS id,
      nameOrig AS customer_id, *
    FROM ${file}
  `.saveAsTable("bronze_transactions", {
    overwriteSchema: true,
    properties: { source: "" },
    tags: { ...tags, customer_id: "personal" },
  });

  const reports = sql`SELECT id, isFraud AS is_fraud FROM bronze_transactions WHERE isFraud`;
  await reports.saveAsTable("fraud_reports", { overwriteSchema: true });
}

// COMMAND ----------

// DBTITLE 1,Customers and countries. Without a file, the table is empty
async function load(
  name: string,
  path: string | undefined,
  columns: Record<string, ColumnOptions>,
  personal: string[] = [],
) {
  const types = Object.fromEntries(
    Object.entries(columns).map(([column, { type = "string" }]) => [column, type]),
  );
  const rows = path ? read(path, { columns, otherColumns: "ignore" }) : createDataFrame([], types);
  const tags = Object.fromEntries(personal.map((column) => [column, "personal"]));
  await rows.saveAsTable(name, { overwriteSchema: true, tags });
}

const text = { type: "string" } as const;
await load(
  "banking_customers",
  sources.customers,
  {
    id: { ...text, required: true },
    firstname: text,
    lastname: text,
    email: text,
    address: text,
    country: text,
    last_country_logged: text,
    creation_date: { type: "timestamp" },
    last_activity_date: { type: "timestamp" },
    age_group: text,
  },
  ["firstname", "lastname", "email", "address"],
);
await load("country_coordinates", sources.countries, {
  country: { ...text, required: true },
  alpha2_code: text,
  alpha3_code: { ...text, required: true },
  numeric_code: { type: "int" },
  lat_avg: { type: "double", aliases: ["Latitude (average)"] },
  long_avg: { type: "double", aliases: ["Longitude (average)"] },
});

// COMMAND ----------

// DBTITLE 1,What arrived
// MAGIC %sql
// MAGIC SELECT (SELECT count(*) FROM bronze_transactions) AS transfers,
// MAGIC   (SELECT count(*) FROM fraud_reports) AS fraud_reports,
// MAGIC   (SELECT count(*) FROM banking_customers) AS customers,
// MAGIC   (SELECT count(*) FROM country_coordinates) AS countries
