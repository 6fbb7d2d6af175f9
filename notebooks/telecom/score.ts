// From `risk_points` to `fraud_score` and `fraud_label_engine`. Ranking every row with one window would
// pull them all through one partition, so ranks come from a count of the rows at each number of points.
import { type DataFrame, type Fragment, sql } from "assay";
import { findNth } from "../shared/nth.ts";

export const ALERT_FROM = 70;
export const BLOCK_FROM = 95;

export type ScoreMode = "calibrated" | "points";

export interface Scoring {
  mode: ScoreMode;
  /** The share of rows that calibrated mode labels. */
  fraudRate: number;
}

/** Adds the score and the label to a frame that has `transaction_id` and `risk_points`. */
export async function score(points: DataFrame, scoring: Scoring): Promise<DataFrame> {
  if (scoring.mode === "points") {
    return sql`
      SELECT *, CAST(least(risk_points, 100) AS DOUBLE) AS fraud_score,
        IF(risk_points >= ${ALERT_FROM}, 1, 0) AS fraud_label_engine
      FROM ${points}
    `;
  }
  const levels = await sql`
    SELECT risk_points, tied, sum(tied) OVER (ORDER BY risk_points) - tied AS fewer, sum(tied) OVER () AS total
    FROM (SELECT risk_points, count(*) AS tied FROM ${points} GROUP BY risk_points)
  `.cache();
  // Each line divides last, so that a row on the 80% or 90% mark scores exactly 70 or 95.
  return sql`
    SELECT points.*,
      CASE WHEN 10 * fewer < 8 * total THEN 175 * CAST(fewer AS DOUBLE) / (2 * total)
           WHEN 10 * fewer < 9 * total THEN 70 + 25 * CAST(10 * fewer - 8 * total AS DOUBLE) / total
           ELSE 95 + 5 * CAST(10 * fewer - 9 * total AS DOUBLE) / total END AS fraud_score,
      IF(${await isInTop(points, levels, scoring.fraudRate)}, 1, 0) AS fraud_label_engine
    FROM ${points} AS points JOIN ${levels} AS levels ON levels.risk_points = points.risk_points
  `;
}

/** True of exactly floor(n × rate) rows, by points descending and then by id. */
async function isInTop(points: DataFrame, levels: DataFrame, rate: number): Promise<Fragment> {
  const { total } = await sql`SELECT coalesce(max(total), 0) AS total FROM ${levels}`.first<{
    total: number;
  }>();
  // In doubles, 100 × 0.29 is just under 29.
  const wanted = Number((BigInt(total) * BigInt(rate.toFixed(15).replace(".", ""))) / 10n ** 15n);
  if (wanted === 0) return sql.fragment`false`;

  const last = await sql`
    SELECT CAST(risk_points AS STRING) AS points, tied, total - fewer - tied AS more FROM ${levels}
    WHERE total - fewer >= ${wanted} ORDER BY risk_points DESC LIMIT 1
  `.first<{ points: string; tied: number; more: number }>();
  const cut = sql.fragment`CAST(${last.points} AS DECIMAL(18, 2))`;
  const tiedIds = sql`SELECT transaction_id AS id FROM ${points} WHERE risk_points = ${cut}`;
  const lastId = await findNth(tiedIds, { position: wanted - last.more, count: last.tied });
  return sql.fragment`points.risk_points > ${cut} OR (points.risk_points = ${cut} AND transaction_id <= ${lastId})`;
}
