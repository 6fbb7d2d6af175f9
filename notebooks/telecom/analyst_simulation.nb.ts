// Databricks notebook source
// MAGIC %md
// MAGIC # Analysts, and the dashboard
// MAGIC
// MAGIC An engine's decision is a guess until someone checks it. Analysts work the reviewed and escalated
// MAGIC cases. They also **audit** a tenth of the blocked ones and a fiftieth of the safe ones, without which
// MAGIC nobody would learn of the fraud that the engine misses.
// MAGIC
// MAGIC These analysts are simulated, and each of their verdicts has `is_simulated` set. Real verdicts come
// MAGIC in through the `reviews` parameter, and take their place.
// MAGIC
// MAGIC **Reads** `transaction_risk_engine`, `gold_app_transactions` and `simulation_truth`. **Writes**
// MAGIC `analyst_review`, `transaction_risk`, and `analyst_verdicts`, which keeps real verdicts from run to
// MAGIC run.

// COMMAND ----------

// MAGIC %run ./Parameters

// COMMAND ----------

// DBTITLE 1,The analysts' queue
import { draws, isInSample, keyOfText } from "../shared/draws.ts";
import { getSeed } from "./population.ts";

const seed = getSeed();
const id = sql.id("transaction_id");
const draw = draws(seed, sql.id("case_key"));

const queue = sql`
  SELECT *, ${keyOfText(id)} AS case_key
  FROM transaction_risk_engine
  WHERE CASE case_status WHEN 'blocked' THEN ${isInSample(seed, id, 0.1)}
                         WHEN 'safe' THEN ${isInSample(seed, id, 0.02)}
                         ELSE case_status <> 'pending' END
`;

// COMMAND ----------

// MAGIC %md
// MAGIC A simulated analyst sees the truth, and is wrong 5% of the time. Your own data has no truth to see,
// MAGIC so there the verdict is a plain draw: fraud for 60% of alerts, and for 2% of safe transactions.

// COMMAND ----------

// DBTITLE 1,Simulated verdicts
const simulated = sql`
  SELECT transaction_id,
    CASE WHEN case_status = 'escalated' THEN 'escalated'
         WHEN coalesce(is_fraud <> ${draw.chance("mistake", 0.05)},
                       ${draw.uniform("guess")} < IF(case_status = 'safe', 0.02, 0.6)) THEN 'fraud'
         ELSE 'legitimate' END AS verdict,
    concat('Simulated ', IF(case_status IN ('blocked', 'safe'), 'audit', 'review'), '. ',
      coalesce(risk_reason_engine, 'No rule fired'), '.') AS analyst_notes,
    CASE WHEN case_status = 'escalated' THEN 'low'
         ELSE ${draw.pick("confidence", { high: 6, medium: 3, low: 1 })} END AS confidence_level,
    coalesce(review_timestamp,
      timestamp_seconds(unix_seconds(transaction_timestamp) + ${draw.integer("audit wait", 86_400, 604_800)}))
      AS review_timestamp,
    case_status
  FROM ${queue} AS queue LEFT JOIN simulation_truth USING (transaction_id)
`;

// COMMAND ----------

// DBTITLE 1,Real verdicts win
import { loadVerdicts } from "./verdicts.ts";

const real = await loadVerdicts(dbutils.widgets.getPath("reviews"));

const verdicts = sql`
  SELECT real.*, case_status, false AS is_simulated
  FROM ${real} AS real JOIN transaction_risk_engine USING (transaction_id)
  UNION ALL
  SELECT *, true AS is_simulated FROM ${simulated} AS simulated LEFT ANTI JOIN ${real} AS real USING (transaction_id)
`;

// COMMAND ----------

// DBTITLE 1,Hold each verdict against the engine's decision
await sql`
  SELECT transaction_id, review_status, analyst_notes, confidence_level,
    review_status = 'false_positive' AS false_positive_flag,
    review_status = 'missed_fraud' AS false_negative_flag,
    review_timestamp, is_simulated
  FROM (
    SELECT *,
      CASE verdict WHEN 'fraud' THEN IF(case_status = 'safe', 'missed_fraud', 'confirmed_fraud')
                   WHEN 'legitimate' THEN IF(case_status = 'safe', 'confirmed_legitimate', 'false_positive')
                   ELSE verdict END AS review_status
    FROM ${verdicts}
  )
`.saveAsTable("analyst_review", { comment: "Analysts' verdicts, simulated or real" });

// COMMAND ----------

// DBTITLE 1,Everything about each transaction, with a final label
import { inSlices } from "../shared/slices.ts";
import { personalPlaces } from "./geography.ts";

const joined = sql`
  SELECT gold.*,
    engine.* EXCEPT (transaction_id, subscriber_device_id, transaction_timestamp, review_timestamp),
    review_status, analyst_notes, confidence_level, false_positive_flag, false_negative_flag, is_simulated,
    coalesce(review.review_timestamp, engine.review_timestamp) AS review_timestamp,
    CASE WHEN review_status IN ('confirmed_fraud', 'missed_fraud') THEN 1
         WHEN review_status IN ('false_positive', 'confirmed_legitimate') THEN 0
         ELSE fraud_label_engine END AS fraud_label
  FROM gold_app_transactions AS gold
  JOIN transaction_risk_engine AS engine ON engine.transaction_id = gold.transaction_id
  LEFT JOIN analyst_review AS review ON review.transaction_id = gold.transaction_id
`;

// Past a few million rows, a range of ids is joined at a time, so that each join fits in memory.
const everything = await inSlices(joined, { key: "transaction_id", like: table("transaction_risk_engine") });

await everything.saveAsTable("transaction_risk", {
  comment: "Each transaction with its features, decision and review",
  tags: personalPlaces,
  overwriteSchema: true,
});

// COMMAND ----------

// MAGIC %md
// MAGIC ## Dashboard

// COMMAND ----------

// DBTITLE 1,Scores, cases and causes
import { bars, lineByWeek, scoreHistogram } from "./charts.ts";

const countBy = (column: string, where = sql.fragment`case_status <> 'safe'`) => sql`
  SELECT ${sql.id(column)} AS name, count(*) AS transactions FROM transaction_risk
  WHERE ${where} AND ${sql.id(column)} IS NOT NULL
  GROUP BY 1 ORDER BY transactions DESC, name LIMIT 15
`;

display(
  scoreHistogram(sql`
    SELECT least(floor(fraud_score / 5) * 5, 95) AS score, case_status, count(*) AS transactions
    FROM transaction_risk GROUP BY 1, 2 ORDER BY 1, 2
  `),
);
display(bars("Cases by status", countBy("case_status", sql.fragment`true`)));
display(bars("Alerts by strongest reason", countBy("risk_reason_engine")));
display(bars("Alerts by root cause", countBy("root_cause")));

// COMMAND ----------

// DBTITLE 1,When and where
display(
  lineByWeek(sql`
    SELECT date_trunc('WEEK', transaction_timestamp) AS week, avg(fraud_label) AS share
    FROM transaction_risk GROUP BY 1 ORDER BY 1
  `),
);
display(bars("Labelled as fraud, by state", countBy("subscriber_state", sql.fragment`fraud_label = 1`)));

// COMMAND ----------

// MAGIC %md
// MAGIC **Precision** is the share of flagged transactions that are fraud. **Recall** is the share of fraud
// MAGIC that is flagged. An alert is a transaction that is blocked or sent to an analyst. To flag more is to
// MAGIC trade precision for recall.

// COMMAND ----------

// DBTITLE 1,How good is the engine?
import { findLabels } from "./labels.ts";

const labels = await findLabels();
display.markdown(labels.description);
display(sql`
  SELECT flagged_when, sum(IF(is_flagged, transactions, 0)) AS flagged,
    round(sum(IF(is_flagged, frauds, 0)) / nullif(sum(IF(is_flagged, transactions, 0)), 0), 3) AS precision,
    round(sum(IF(is_flagged, frauds, 0)) / nullif(sum(frauds), 0), 3) AS recall
  FROM (
    SELECT *,
      CASE flagged_when WHEN 'blocked' THEN case_status = 'blocked'
                        WHEN 'any alert' THEN case_status <> 'safe'
                        ELSE fraud_label_engine = 1 END AS is_flagged
    FROM (
      SELECT case_status, fraud_label_engine, count(*) AS transactions, count_if(is_fraud) AS frauds
      FROM transaction_risk_engine JOIN ${labels.frame} AS labels USING (transaction_id) GROUP BY 1, 2
    ) AS counts
    CROSS JOIN (VALUES ('blocked'), ('any alert'), ('labelled')) AS cuts(flagged_when)
  )
  GROUP BY flagged_when
  ORDER BY flagged, flagged_when
`);
