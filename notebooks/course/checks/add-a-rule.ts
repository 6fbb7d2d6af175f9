import { AssayError, dbutils, sql } from "assay";
import { loadRules, SHIPPED_RULES } from "../../telecom/rules/load.ts";
import { pointsOf } from "../../telecom/rules/points.ts";
import { defineExercise, findDifference } from "./exercise.ts";

/** What a backtest reads. */
const HISTORY = [
  "gold_app_transactions",
  "gold_device_sdk",
  "transaction_risk_engine",
  "risk_rules",
  "simulation_truth",
  "analyst_review",
];

/** Saves the shipped rules, and these after them, as a file in the course's own volume. */
export async function saveCandidate(newRules: string): Promise<string> {
  const path = `/Volumes/${dbutils.widgets.get("catalog")}/${dbutils.widgets.get("schema")}/rules/candidate.yml`;
  await dbutils.fs.put(path, `${await dbutils.fs.head(SHIPPED_RULES)}${newRules}`, true);
  return path;
}

export const exercise = defineExercise<string>({
  async prepare() {
    const source = dbutils.widgets.get("source_schema");
    if (source.toLowerCase() === dbutils.widgets.get("schema").toLowerCase()) {
      throw new AssayError(`The exercise needs a schema of its own, and ${source} is the job's.`);
    }
    for (const name of HISTORY) {
      await sql`SELECT * FROM ${sql.id(source)}.${sql.id(name)}`.saveAsTable(name, { overwriteSchema: true });
    }
  },

  async findMistake(candidate) {
    const history = sql`SELECT * FROM gold_app_transactions LEFT JOIN gold_device_sdk USING (subscriber_device_id)`;
    const rule = (await loadRules(history, candidate)).find(({ id }) => id === "burst");
    if (!rule) return "The candidate has no rule with the id `burst`.";
    const given = sql`SELECT transaction_id, ${pointsOf(rule)} AS points FROM ${history}`;
    const expected = sql`SELECT transaction_id, IF(transactions_1h >= 3, 15, 0) AS points FROM ${history}`;
    const id = await findDifference(given, expected, "transaction_id", ["points"]);
    if (id)
      return `\`burst\` gives ${id} the wrong points. It should give 15 from an account's third transaction in an hour.`;
    const { added } = await sql`
      SELECT max(IF(rules = 'after', alerts, 0)) - max(IF(rules = 'before', alerts, 0)) AS added FROM backtest_summary
    `.first<{ added: number }>();
    return added > 0
      ? undefined
      : "The rule is right, but the last backtest did not have it. Run that cell again.";
  },

  hints: [
    "Open `notebooks/telecom/rules.yml`, and copy the shape of `high_value_transaction`. Keep its indentation.",
    "`transactions_1h` counts the account's transactions in the last hour, this one included.",
    "The rule needs four keys: `id`, `reason`, `when: transactions_1h >= 3` and `points`.",
  ],
});
