// Replays history through other rules, with the same SQL as the engine.
import { createDataFrame, type DataFrame, type Fragment, sql } from "assay";
import type { Labels } from "./labels.ts";
import { blamingRules } from "./rules/check.ts";
import { loadRules } from "./rules/load.ts";
import { columnOf, pointColumns, totalPoints } from "./rules/points.ts";
import type { Rule } from "./rules/rule.ts";
import { ALERT_FROM, BLOCK_FROM, score, type ScoreMode } from "./score.ts";

/** How the engine was last run. An empty `file` stands for the shipped rules. */
export function findLiveSettings(): Promise<{ file: string; mode: ScoreMode }> {
  return sql`SELECT rules_file AS file, score_mode AS mode FROM risk_rules`.first();
}

/** Each transaction's points, score and decision, `_before` and `_after`, with its label and each rule's points. */
export async function replay(
  file: string,
  mode: ScoreMode,
  labels: Labels,
): Promise<{ rules: Rule[]; replayed: DataFrame }> {
  const evidence = sql`SELECT * FROM gold_app_transactions LEFT JOIN gold_device_sdk USING (subscriber_device_id)`;
  const rules = await loadRules(evidence, file);
  const candidate = await blamingRules(rules, evidence, () =>
    sql`
      SELECT *, ${totalPoints(rules)} AS risk_points
      FROM (SELECT transaction_id, amount, ${pointColumns(rules)} FROM ${evidence})
    `.cache(),
  );
  const live = sql`SELECT transaction_id, risk_points FROM transaction_risk_engine`;
  const hits = rules.map((rule, i) => sql.fragment`${columnOf(rule)} <> 0 AS ${hitColumn(i)}`);
  const replayed = await sql`
    SELECT transaction_id, amount, is_fraud, ${sql.join(hits, ", ")},
      ${outcome("live", "before")}, ${outcome("candidate", "after")}
    FROM ${await score(live, { mode, fraudRate: 0 })} AS live
    JOIN ${await score(candidate, { mode, fraudRate: 0 })} AS candidate USING (transaction_id)
    LEFT JOIN ${labels.frame} AS labels USING (transaction_id)
  `.cache();
  return { rules, replayed };
}

/** How often each rule fires, and how much likelier fraud is when it does. It takes one pass for all. */
export async function ruleStatistics(rules: Rule[], replayed: DataFrame): Promise<DataFrame> {
  const counts = (where: Fragment) =>
    sql.fragment`array(count_if(${where}), count_if(${where} AND is_fraud IS NOT NULL), count_if(${where} AND is_fraud))`;
  const selected = rules.map((_, i) => sql.fragment`${counts(hitColumn(i))} AS ${hitColumn(i)}`);
  const found = await sql`
    SELECT ${counts(sql.fragment`true`)} AS overall, ${sql.join(selected, ", ")} FROM ${replayed}
  `.first<Record<string, (number | null)[]>>();
  const countsOf = (column: string) => (found[column] ?? []).map(Number);
  const [total = 0, allLabelled = 0, allFrauds = 0] = countsOf("overall");
  const rows = rules.map(({ id }, i) => {
    const [hits = 0, labelled = 0, frauds = 0] = countsOf(`hit_${i}`);
    const [hitRate, precision] = [hits / total, frauds / labelled];
    const lift = precision / (allFrauds / allLabelled);
    return {
      rule: id,
      hits,
      hit_rate: rounded(hitRate, 4),
      precision: rounded(precision, 4),
      lift: rounded(lift, 2),
    };
  });
  return createDataFrame(rows, { hit_rate: "double", precision: "double", lift: "double" });
}

function outcome(frame: string, suffix: string): Fragment {
  const from = sql.id(frame);
  return sql.fragment`
    ${from}.risk_points AS ${sql.id(`points_${suffix}`)}, ${from}.fraud_score AS ${sql.id(`score_${suffix}`)},
    CASE WHEN ${from}.fraud_score >= ${BLOCK_FROM} THEN 'blocked' WHEN ${from}.fraud_score >= ${ALERT_FROM} THEN 'review'
      ELSE 'safe' END AS ${sql.id(`decision_${suffix}`)}`;
}

function hitColumn(position: number): Fragment {
  return sql.id(`hit_${position}`);
}

function rounded(value: number, digits: number): number | null {
  return Number.isFinite(value) ? Number(value.toFixed(digits)) : null;
}
