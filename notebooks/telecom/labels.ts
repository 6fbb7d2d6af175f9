// What the engine is judged against.
import { type DataFrame, sql } from "assay";

export interface Labels {
  /** `transaction_id` and `is_fraud`, for the transactions that have a label. */
  frame: DataFrame;
  kind: "simulated" | "real";
  /** Where they come from, to be shown beside any figure that rests on them. */
  description: string;
}

/** The generator's truth covers every row. Without it, real verdicts are used, and simulated ones last. */
export async function findLabels(): Promise<Labels> {
  const verdicts = (isSimulated: boolean) => sql`
    SELECT transaction_id, review_status IN ('confirmed_fraud', 'missed_fraud') AS is_fraud
    FROM analyst_review WHERE review_status <> 'escalated' AND is_simulated = ${isSimulated}
  `;
  const truth = sql`SELECT transaction_id, is_fraud FROM simulation_truth`;
  if ((await truth.count()) > 0) {
    return {
      frame: truth,
      kind: "simulated",
      description: "The labels are simulated: they are the fraud that the generator planted.",
    };
  }
  const real = await verdicts(false).count();
  if (real > 0) {
    const description =
      `The labels are real: analysts' verdicts on ${real.toLocaleString("en-US")} of the transactions. ` +
      "Fraud that nobody reviewed is not counted, so recall reads high.";
    return { frame: verdicts(false), kind: "real", description };
  }
  const description =
    "The labels are simulated, and say nothing of your data: they are drawn from fixed odds. " +
    "Give real verdicts in the reviews parameter.";
  return { frame: verdicts(true), kind: "simulated", description };
}
