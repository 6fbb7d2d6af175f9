// Databricks notebook source
// MAGIC %md
// MAGIC # The risk engine
// MAGIC
// MAGIC Here the two feeds meet, and each transaction gets a decision in three steps:
// MAGIC
// MAGIC 1. **Points.** Each rule in `rules.yml` gives some, and `risk_points` is their sum.
// MAGIC 2. **Score.** Points become a `fraud_score` from 0 to 100.
// MAGIC 3. **Case.** From 95 the transaction is blocked, from 70 it goes to an analyst, and below that it is
// MAGIC    safe.
// MAGIC
// MAGIC The rules are data. To add one, edit the file and leave this notebook alone.
// MAGIC
// MAGIC **Reads** `gold_app_transactions`, `gold_device_sdk` and the rules file. **Writes**
// MAGIC `transaction_risk_engine`, and `risk_rules`, the rules as they were for this run.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,Each transaction beside its device
import { loadRules } from "./rules/load.ts";

// A left join, so a transaction from an unknown device is scored on what we do know.
const evidence = sql`SELECT * FROM gold_app_transactions LEFT JOIN gold_device_sdk USING (subscriber_device_id)`;
const rulesFile = dbutils.widgets.getPath("rules");
const rules = await loadRules(evidence, rulesFile);

// COMMAND ----------

// MAGIC %md
// MAGIC ## Points
// MAGIC
// MAGIC Each rule becomes a column. The first is
// MAGIC `CASE WHEN sim_swap_recent THEN 20 ELSE 0 END AS points_sim_swap`.

// COMMAND ----------

// DBTITLE 1,Apply the rules
import { blamingRules } from "./rules/check.ts";
import { pointColumns, totalPoints } from "./rules/points.ts";

const points = await blamingRules(rules, evidence, () =>
  sql`
    SELECT *, ${totalPoints(rules)} AS risk_points
    FROM (
      SELECT transaction_id, subscriber_device_id, transaction_timestamp, ${pointColumns(rules)} FROM ${evidence}
    )
  `.cache(),
);

// COMMAND ----------

// MAGIC %md
// MAGIC ## Score
// MAGIC
// MAGIC In `points` mode the score is the points, up to 100, and the label is 1 from 70. Use it on real data.
// MAGIC
// MAGIC In `calibrated` mode the score is a rank, by the share of transactions that have fewer points:
// MAGIC
// MAGIC | share with fewer points | score |
// MAGIC |---|---|
// MAGIC | 0 to 80% | 0 to 70 |
// MAGIC | 80 to 90% | 70 to 95 |
// MAGIC | 90 to 100% | 95 to 100 |
// MAGIC
// MAGIC So it blocks a tenth of *any* data, however honest. The label goes to the top `fraud_rate` of the
// MAGIC rows.

// COMMAND ----------

// DBTITLE 1,From points to a score and a label
import { ALERT_FROM, BLOCK_FROM, score } from "./score.ts";

const mode = dbutils.widgets.get("score_mode") === "points" ? "points" : "calibrated";
const fraudRate = dbutils.widgets.getNumber("fraud_rate", { min: 0, max: 1 });
const scored = await score(points, { mode, fraudRate });

// COMMAND ----------

// MAGIC %md
// MAGIC ## Case
// MAGIC
// MAGIC Nobody staffs this queue, so a draw decides which alerts have been picked up, by whom and when.

// COMMAND ----------

// DBTITLE 1,Decide
import { draws, keyOfText, paddedId } from "../shared/draws.ts";
import { getSeed } from "./population.ts";
import { likeliestCause, mostPoints } from "./rules/points.ts";

const draw = draws(getSeed(), sql.id("case_key"));

const cases = sql`
  SELECT *,
    CASE WHEN fraud_score >= ${BLOCK_FROM} THEN 'blocked'
         WHEN fraud_score >= ${ALERT_FROM} THEN ${draw.pick("queue", { reviewed: 12, escalated: 3, pending: 5 })}
         ELSE 'safe' END AS case_status,
    CASE WHEN fraud_score >= ${ALERT_FROM} THEN ${likeliestCause(rules)} END AS cause,
    ${mostPoints(rules)} AS most_points
  FROM (
    SELECT *, CASE WHEN fraud_score >= ${ALERT_FROM} THEN ${keyOfText(sql.id("transaction_id"))} END AS case_key
    FROM ${scored}
  )
`;

// COMMAND ----------

// DBTITLE 1,Save each decision with its reasons
import { mitigationOf, pointNames, strongestReason, toRulesTable } from "./rules/points.ts";

await sql`
  SELECT
    transaction_id, subscriber_device_id, transaction_timestamp,
    risk_points, fraud_score, fraud_label_engine,
    ${strongestReason(rules, sql.id("most_points"))} AS risk_reason_engine, case_status,
    CASE WHEN case_status IN ('reviewed', 'escalated')
      THEN ${paddedId("analyst_", draw.integer("analyst", 1, 12), 2)} END AS analyst_assigned,
    CASE WHEN case_status <> 'pending' THEN cause END AS root_cause,
    CASE WHEN case_status IN ('blocked', 'reviewed') THEN ${mitigationOf(sql.id("cause"))} END AS mitigation_action,
    CASE WHEN case_status IN ('reviewed', 'escalated')
      THEN timestamp_seconds(unix_seconds(transaction_timestamp) + ${draw.integer("wait", 600, 172_800)})
      END AS review_timestamp,
    ${pointNames(rules)}
  FROM ${cases}
`.saveAsTable("transaction_risk_engine", { comment: "The engine's decisions", overwriteSchema: true });

await sql`
  SELECT *, ${rulesFile} AS rules_file, ${mode} AS score_mode FROM ${toRulesTable(rules)}
`.saveAsTable("risk_rules", { comment: "The rules behind those decisions" });

// COMMAND ----------

// DBTITLE 1,The decisions
// MAGIC %sql
// MAGIC SELECT case_status, count(*) AS transactions, sum(fraud_label_engine) AS labelled,
// MAGIC   min(risk_points) AS fewest_points, max(risk_points) AS most_points
// MAGIC FROM transaction_risk_engine
// MAGIC GROUP BY case_status
// MAGIC ORDER BY most_points DESC, case_status
