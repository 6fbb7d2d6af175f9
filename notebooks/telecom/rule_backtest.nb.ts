// Databricks notebook source
// MAGIC %md
// MAGIC # What would these rules have done?
// MAGIC
// MAGIC Replays every stored transaction through a candidate rules file, and compares the outcome with the
// MAGIC engine's last run. Copy `rules.yml`, edit the copy, and give it as `rules`.
// MAGIC
// MAGIC **Reads** the tables of `fraud_data_pipeline`, and changes none of them. **Writes**
// MAGIC `backtest_changes`, the transactions whose decision changes, and `backtest_summary`.

// COMMAND ----------

// DBTITLE 1,The candidate
dbutils.widgets.text("catalog", "telecommunications");
dbutils.widgets.text("schema", "fraud_data");
dbutils.widgets.text("rules", "", "Left empty: the file that the engine last read, as it is now");
dbutils.widgets.dropdown("score_mode", "live", ["live", "calibrated", "points"]);

import { findLiveSettings, replay } from "./backtest.ts";
import { findLabels } from "./labels.ts";

const live = await findLiveSettings();
const chosen = dbutils.widgets.get("score_mode");
const mode = chosen === "calibrated" || chosen === "points" ? chosen : live.mode;
const labels = await findLabels();
const { rules, replayed } = await replay(dbutils.widgets.getPath("rules") || live.file, mode, labels);

display.markdown(labels.description);
if (mode === "calibrated") {
  display.markdown(
    "Calibrated scores are ranks: rules change which transactions raise alerts, and hardly how many.",
  );
}

// COMMAND ----------

// MAGIC %md
// MAGIC A **decision** is `blocked`, `review` or `safe`. An **alert** is either of the first two.

// COMMAND ----------

// DBTITLE 1,The decisions that change
const changes = await sql`
  SELECT transaction_id, decision_before, decision_after, points_before, points_after,
    score_before, score_after, amount, is_fraud
  FROM ${replayed}
  WHERE decision_before <> decision_after
`.saveAsTable("backtest_changes", { comment: "Transactions that the candidate rules decide differently" });

display.markdown(`Decisions that change: ${changes.rows.toLocaleString("en-US")}.`);
if (changes.rows > 0) {
  display(sql`
    SELECT decision_before, decision_after, count(*) AS transactions, count_if(is_fraud) AS of_which_fraud
    FROM backtest_changes GROUP BY 1, 2 ORDER BY 1, 2
  `);
}

// COMMAND ----------

// MAGIC %md
// MAGIC **Precision** is the share of alerts that are fraud, and **recall** the share of fraud that raises an
// MAGIC alert. Both count only the transactions that have a label. **Money caught** is the amount of the
// MAGIC fraud that does.

// COMMAND ----------

// DBTITLE 1,Before and after
const both = sql`
  SELECT 'before' AS rules, decision_before AS decision, score_before AS score, amount, is_fraud FROM ${replayed}
  UNION ALL
  SELECT 'after', decision_after, score_after, amount, is_fraud FROM ${replayed}
`;

await sql`
  SELECT rules, count_if(is_alert) AS alerts, count_if(decision = 'blocked') AS blocked,
    round(count_if(is_alert AND is_fraud) / nullif(count_if(is_alert AND is_fraud IS NOT NULL), 0), 4) AS precision,
    round(count_if(is_alert AND is_fraud) / nullif(count_if(is_fraud), 0), 4) AS recall,
    sum(CAST(IF(is_alert AND is_fraud, amount, 0) AS DECIMAL(18, 2))) AS money_caught,
    ${labels.kind} AS labels
  FROM (SELECT *, decision <> 'safe' AS is_alert FROM ${both})
  GROUP BY rules
`.saveAsTable("backtest_summary", { comment: "The live rules beside the candidate" });

display(sql`SELECT * FROM backtest_summary ORDER BY rules DESC`);

// COMMAND ----------

// MAGIC %md
// MAGIC **Lift** is how much likelier a transaction is to be fraud when the rule fires. At 1 the rule tells
// MAGIC us nothing. A formula that gives nearly everyone a few points has a lift near 1, however useful its
// MAGIC size is.

// COMMAND ----------

// DBTITLE 1,Each rule of the candidate
import { ruleStatistics } from "./backtest.ts";

display(await ruleStatistics(rules, replayed));

// COMMAND ----------

// DBTITLE 1,If alerts began at another score
import { thresholdCurve } from "./charts.ts";

display(
  thresholdCurve(sql`
    SELECT rules, threshold, sum(transactions) OVER above AS alerts,
      sum(frauds) OVER above / nullif(sum(labelled) OVER above, 0) AS precision,
      sum(frauds) OVER above / nullif(sum(frauds) OVER (PARTITION BY rules), 0) AS recall
    FROM (
      SELECT rules, greatest(floor(score), 0) AS threshold,
        count(*) AS transactions, count(is_fraud) AS labelled, count_if(is_fraud) AS frauds
      FROM ${both} GROUP BY 1, 2
    )
    WINDOW above AS (PARTITION BY rules ORDER BY threshold DESC)
    ORDER BY rules, threshold
  `),
);
