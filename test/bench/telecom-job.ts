// What the benchmarks of fraud_data_pipeline share.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { query } from "../support/cli.ts";
import { timeBundle } from "./process.ts";

const SCHEMA = "telecommunications.fraud_data";

export function sized(transactions) {
  return ["--params", `transactions=${transactions},devices=${Math.ceil(transactions / 10)}`];
}

/** Times the job in a warehouse that starts empty. */
export function timeJob(warehouse, args, options) {
  rmSync(warehouse, { recursive: true, force: true });
  return timeBundle(["run", "fraud_data_pipeline", "--warehouse", warehouse, ...args], options);
}

export function select(warehouse, sql) {
  return query(warehouse, `USE ${SCHEMA}; ${sql}`);
}

export function folderOf(warehouse, kind, name) {
  return join(warehouse, kind, ...SCHEMA.split("."), name);
}

/** Counts the transactions whose points, score, label or reason differ, or that only one side has. */
export async function countDisagreements(warehouse, theirs) {
  const [{ n }] = await select(
    warehouse,
    `SELECT count(*) AS n FROM transaction_risk_engine AS ours FULL JOIN ${theirs} AS theirs USING (transaction_id)
      WHERE NOT coalesce(
        ours.risk_points = theirs.risk_points AND abs(ours.fraud_score - theirs.fraud_score) < 1e-6
        AND ours.fraud_label_engine = theirs.fraud_label_engine AND ours.risk_reason_engine <=> theirs.risk_reason_engine,
        false)`,
  );
  return n;
}
