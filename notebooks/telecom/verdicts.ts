// Real analysts' verdicts. They are the one thing here that no rerun could make again, so they are merged into a
// table of their own and never overwritten.
import { type DataFrame, read, sql, table } from "assay";

const VERDICTS = [
  "fraud",
  "legitimate",
  "escalated",
  "confirmed_fraud",
  "false_positive",
  "missed_fraud",
  "confirmed_legitimate",
];

/** Every verdict given so far, after those of this file, if there is one, have been added. */
export async function loadVerdicts(path: string): Promise<DataFrame> {
  await sql`
    CREATE TABLE IF NOT EXISTS analyst_verdicts (
      transaction_id STRING, verdict STRING, analyst_notes STRING, confidence_level STRING, review_timestamp TIMESTAMP
    ) COMMENT 'Real verdicts, from the reviews parameter'
  `.run();
  if (path !== "") {
    await mergeVerdicts(path);
    await warnOfStrays();
  }
  return table("analyst_verdicts");
}

async function mergeVerdicts(path: string): Promise<void> {
  const file = read(path, {
    columns: {
      transaction_id: { type: "string", required: true },
      review_status: { type: "string", required: true, aliases: ["verdict", "status"] },
      analyst_notes: { type: "string", aliases: ["notes"] },
      confidence_level: { type: "string", aliases: ["confidence"] },
      review_timestamp: { type: "timestamp", aliases: ["reviewed_at"] },
    },
    otherColumns: "ignore",
    origin: true,
  });
  const undated = await sql`SELECT * FROM ${file} WHERE _rescued_data IS NOT NULL`.count();
  if (undated > 0)
    console.warn(`Lines of ${path} whose review_timestamp is not a time, and is left empty: ${undated}.`);
  const given = sql`
    SELECT trim(transaction_id) AS transaction_id, translate(lower(trim(review_status)), ' -', '__') AS verdict,
      analyst_notes, lower(trim(confidence_level)) AS confidence_level, review_timestamp, _source_file, _line, _record
    FROM ${file}
  `;
  const isKnown = `verdict IN (${VERDICTS.map((verdict) => `'${verdict}'`).join(", ")})`;
  const isConfidence = "coalesce(confidence_level, 'low') IN ('low', 'medium', 'high')";
  // An analyst may change their mind: the last usable line for a transaction counts. The unusable ones go on
  // to the expectations, which put them in quarantine.
  const { quarantined = 0 } = await sql`
    SELECT * EXCEPT (is_usable, recency) FROM (
      SELECT *, row_number() OVER (
        PARTITION BY transaction_id, is_usable ORDER BY review_timestamp DESC, _source_file DESC, _line DESC
      ) AS recency
      FROM (SELECT *, ${sql.raw(`${isKnown} AND ${isConfidence}`)} AS is_usable FROM ${given})
    )
    WHERE recency = 1 OR NOT is_usable
  `.saveAsTable("analyst_verdicts", {
    mode: "merge",
    mergeKeys: ["transaction_id"],
    expectations: [
      { name: `review_status is one of ${VERDICTS.join(", ")}`, condition: isKnown, onViolation: "drop" },
      { name: "confidence_level is low, medium or high", condition: isConfidence, onViolation: "drop" },
    ],
  });
  if (quarantined > 0)
    console.warn(`Lines of ${path} that could not be used, and are in quarantine: ${quarantined}.`);
}

async function warnOfStrays(): Promise<void> {
  const { strays, example } = await sql`
    SELECT count(*) AS strays, min(transaction_id) AS example
    FROM analyst_verdicts LEFT ANTI JOIN transaction_risk_engine USING (transaction_id)
  `.first<{ strays: number; example: string }>();
  if (strays > 0)
    console.warn(
      `Verdicts on no known transaction: ${strays}, such as ${example}. They are kept for when it arrives.`,
    );
}
