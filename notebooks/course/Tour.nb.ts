// Databricks notebook source
// MAGIC %md
// MAGIC # One fraud, from a raw file to a decision
// MAGIC
// MAGIC In a **SIM swap**, a thief talks a carrier into moving your number to a new SIM. Your one-time codes
// MAGIC now go to the thief, who resets your password and orders phones on your account.
// MAGIC
// MAGIC `fraud_data_pipeline` simulates a year of a carrier's transactions, with such thefts among them. This
// MAGIC notebook follows one of them through each layer. Run the job first, and then these cells one at a
// MAGIC time.
// MAGIC
// MAGIC | layer | holds | answers |
// MAGIC |---|---|---|
// MAGIC | raw | files, as they were sent | What did the source say? |
// MAGIC | bronze | the same records, in a table | What did we receive? |
// MAGIC | silver | typed columns and features | What does it mean? |
// MAGIC | gold | one table for each use | What does the business need? |

// COMMAND ----------

// DBTITLE 1,Pick a theft from the simulation's answer key
dbutils.widgets.text("catalog", "telecommunications");
dbutils.widgets.text("source_schema", "fraud_data");
await sql`USE ${sql.id(dbutils.widgets.get("catalog"))}.${sql.id(dbutils.widgets.get("source_schema"))}`.run();

const [theft] = await sql`
  SELECT transaction_id AS id, account_id AS account, subscriber_device_id AS device
  FROM transaction_risk JOIN simulation_truth USING (transaction_id)
  WHERE story = 'sim_swap_takeover' AND sim_swap_flag AND geo_anomaly_flag AND high_value_transaction_flag
    AND prior_transactions >= 6 AND account_id IN (
      SELECT account_id FROM gold_app_transactions JOIN simulation_truth USING (transaction_id)
      GROUP BY account_id HAVING count_if(is_fraud) = 4 -- robbed just once
    )
  ORDER BY transaction_id LIMIT 1
`.collect<{ id: string; account: string; device: string }>();
if (!theft)
  throw new AssayError("There is no simulated theft to follow. Run fraud_data_pipeline with its defaults.");

console.log(`We follow ${theft.id}, made on ${theft.account} from ${theft.device}.`);

// COMMAND ----------

// MAGIC %md
// MAGIC ## Raw
// MAGIC
// MAGIC The app sends one line of JSON for each transaction, and it lands in a folder for its day. Nobody has
// MAGIC checked it. Can you tell that this one is fraud?

// COMMAND ----------

// DBTITLE 1,The line in its file
const { file } = await sql`
  SELECT source_file AS file FROM bronze_app_transactions WHERE transaction_id = ${theft.id}
`.first<{ file: string }>();
const lines = (await dbutils.fs.head(file, 50_000_000)).split("\n");
const line = lines.find((each) => each.includes(`"${theft.id}"`)) ?? "";

console.log(`${file}\n\n${line.replaceAll(",", ",\n ")}`); // Broken at the commas, to be read.

// COMMAND ----------

// MAGIC %md
// MAGIC ## Bronze
// MAGIC
// MAGIC Bronze gathers hundreds of such files into one table, and interprets nothing. The line is there
// MAGIC whole, in `report`, with the file that it came from. A line that was broken would be in `quarantine`
// MAGIC instead.
// MAGIC
// MAGIC `report` is masked here, because it is tagged as personal data. To see it, pass `{ reveal: true }` to
// MAGIC `display`.

// COMMAND ----------

// DBTITLE 1,The same record, as a row
display(sql`SELECT * FROM bronze_app_transactions WHERE transaction_id = ${theft.id}`);

// COMMAND ----------

// MAGIC %md
// MAGIC ## Silver
// MAGIC
// MAGIC Silver gives each field a type, and sets each transaction beside the account's earlier ones. Now
// MAGIC there is a story. Read down the rows: ordinary use, and then, within minutes, a new SIM on a new
// MAGIC device far from home, a new address, and phones.

// COMMAND ----------

// DBTITLE 1,The account's history
display(sql`
  SELECT transaction_id, transaction_timestamp, transaction_type, amount,
    round(distance_from_home_km) AS km_from_home, transactions_1h, new_device_flag
  FROM silver_app_transactions
  WHERE account_id = ${theft.account}
  ORDER BY transaction_timestamp
`);

// COMMAND ----------

// MAGIC %md
// MAGIC ## Gold
// MAGIC
// MAGIC Gold has one row for each thing that the business talks about: a transaction, a device. That makes
// MAGIC the two feeds safe to join, and brings in what the handset itself reported.

// COMMAND ----------

// DBTITLE 1,The transaction beside its device
display(sql`
  SELECT transaction_id, amount, subscriber_device_model, subscriber_device_encryption, rooted
  FROM gold_app_transactions LEFT JOIN gold_device_sdk USING (subscriber_device_id)
  WHERE transaction_id = ${theft.id}
`);

// COMMAND ----------

// MAGIC %md
// MAGIC ## The decision
// MAGIC
// MAGIC No one sign proves anything: honest people replace SIMs and travel. The risk engine gives each sign
// MAGIC points, from `notebooks/telecom/rules.yml`, and adds them up.

// COMMAND ----------

// DBTITLE 1,The points
import { waterfall } from "../telecom/charts.ts";
import { findDecision, findFiredRules } from "../telecom/explain/decision.ts";
import { formatCase } from "../telecom/explain/format.ts";

const decision = await findDecision(theft.id);
display(waterfall(`Risk points of ${theft.id}`, await findFiredRules(decision)));
console.log(formatCase(decision));

// COMMAND ----------

// MAGIC %md
// MAGIC ## And everyone else?
// MAGIC
// MAGIC One catch says little. Here is what became of each kind of fraud, and of the honest customers. Some
// MAGIC fraud is let through, and some honest people are stopped: every fraud team lives on that trade.

// COMMAND ----------

// DBTITLE 1,All the decisions
display.chart(
  sql`
    SELECT coalesce(story, 'honest') AS story,
      IF(case_status IN ('safe', 'blocked'), case_status, 'sent to an analyst') AS decision,
      count(*) AS transactions
    FROM transaction_risk_engine JOIN simulation_truth USING (transaction_id)
    GROUP BY 1, 2 ORDER BY 1, 2
  `,
  {
    title: "Decisions, by what really happened",
    width: 420,
    mark: { type: "bar", tooltip: true },
    encoding: {
      y: { field: "story", type: "nominal", title: null },
      x: { field: "transactions", type: "quantitative", stack: "normalize", title: null },
      color: {
        field: "decision",
        scale: {
          domain: ["blocked", "sent to an analyst", "safe"],
          range: ["#e45756", "#f58518", "#4c78a8"],
        },
      },
    },
  },
);

// COMMAND ----------

// MAGIC %md
// MAGIC Now build a piece of each layer yourself. The five exercises are beside this notebook: start with
// MAGIC `1_Unwrap_Bronze.nb.ts`.
