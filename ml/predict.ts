import { type Model, score } from "./model.js";
import { findEffects } from "./reasons.js";
import { fieldOf, fromRecords } from "./records.js";

export interface Prediction {
  /** The probability of the positive class. */
  score: number;
  /** Whether the score reaches the model's threshold. */
  prediction: boolean;
}

export interface Reason {
  feature: string;
  value: unknown;
  /** How far this value moved the output, up or down. */
  effect: number;
}

export interface Explanation {
  /** What `base` and the effects are measured in. Together they add up to the score, in this unit. */
  unit: "probability" | "log-odds";
  base: number;
  /** The strongest first. */
  reasons: Reason[];
}

export async function predictRecords(model: Model, records: readonly object[]): Promise<Prediction[]> {
  const scores = await score(model, fromRecords(model.features, records));
  return Array.from(scores, (score) => ({ score, prediction: score >= model.threshold }));
}

export function explainRecord(model: Model, record: object): Explanation {
  const { unit, base, effects } = findEffects(model, fromRecords(model.features, [record]));
  const reasons = model.features.map(({ name }, i) => ({
    feature: name,
    value: fieldOf(record, name),
    effect: effects[i]!,
  }));
  return { unit, base, reasons: reasons.sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect)) };
}
