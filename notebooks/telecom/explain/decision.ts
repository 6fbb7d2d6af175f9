// A stored decision, and the rules that made it.
import { AssayError, type Row, sql } from "assay";
import { personalPlaces } from "../geography.ts";
import type { ScoreMode } from "../score.ts";

/** A row of `transaction_risk`, with the columns of its device. */
export interface Decision extends Row {
  transaction_id: string;
  subscriber_device_id: string;
  risk_points: number;
  fraud_score: number;
  case_status: string;
  score_mode: ScoreMode;
}

export interface FiredRule {
  id: string;
  reason: string;
  points: number;
  /** The rule's SQL. */
  expression: string;
  /** The columns that it names. */
  evidence: Row;
}

export const MASK = "••••";

/** With no id, the transaction that has the most points. */
export async function findDecision(id: string): Promise<Decision> {
  const chosen = sql`
    SELECT * FROM transaction_risk_engine WHERE ${id === "" ? sql.fragment`true` : sql.fragment`transaction_id = ${id}`}
    ORDER BY risk_points DESC, transaction_id LIMIT 1
  `;
  const [engine] = await chosen.collect<Decision>();
  if (!engine) throw new AssayError(await explainAbsence(id));

  const about = sql.fragment`transaction_id = ${engine.transaction_id}`;
  const [features] = await sql`SELECT * FROM gold_app_transactions WHERE ${about}`.collect();
  const [review] = await sql`SELECT * FROM analyst_review WHERE ${about}`.collect();
  const [device] =
    await sql`SELECT * FROM gold_device_sdk WHERE subscriber_device_id = ${engine.subscriber_device_id}`.collect();
  const settings = await sql`SELECT score_mode FROM risk_rules`.first();
  return { ...device, ...features, ...engine, ...review, ...settings };
}

/** The rules that gave points, the most first. */
export async function findFiredRules(decision: Decision): Promise<FiredRule[]> {
  const rules = await sql`SELECT id, reason, expression FROM risk_rules ORDER BY position`.collect<
    Pick<FiredRule, "id" | "reason" | "expression">
  >();
  return rules
    .map((rule) => ({
      ...rule,
      points: Number(decision[`points_${rule.id}`] ?? 0),
      evidence: evidenceOf(rule.expression, decision),
    }))
    .filter(({ points }) => points !== 0)
    .sort((a, b) => b.points - a.points);
}

function evidenceOf(expression: string, decision: Decision): Row {
  const words =
    expression
      .replace(/'[^']*'|--.*/g, " ")
      .toLowerCase()
      .match(/\w+/g) ?? [];
  const named = words.filter((word) => Object.hasOwn(decision, word));
  return Object.fromEntries(named.map((name) => [name, name in personalPlaces ? MASK : decision[name]]));
}

async function explainAbsence(id: string): Promise<string> {
  const [example] =
    await sql`SELECT transaction_id FROM transaction_risk_engine ORDER BY 1 LIMIT 1`.collect<Decision>();
  if (!example) return "The engine has decided no transactions.";
  return (
    `There is no decision on a transaction ${JSON.stringify(id)}. ` +
    `An id looks like ${example.transaction_id}; one that could not be loaded is in the table quarantine.`
  );
}
