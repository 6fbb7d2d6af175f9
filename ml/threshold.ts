import * as z from "zod";
import { type Ranking, sweep } from "./ranking.js";

const share = z.number().min(0).max(1);

export const thresholdRule = z.union(
  [
    share,
    z.enum(["f1", "accuracy"]),
    z.strictObject({ minPrecision: share }),
    z.strictObject({ minRecall: share }),
    z.strictObject({ missCost: z.number().positive() }),
  ],
  'expected a number from 0 to 1, "f1", "accuracy", { minPrecision }, { minRecall } or { missCost }',
);

/**
 * How to choose the score from which a row counts as positive: a fixed number, the best `f1` or `accuracy`, the
 * most recall at `minPrecision`, the most precision at `minRecall`, or the least cost when a miss costs as much as
 * `missCost` false alarms.
 */
export type ThresholdRule = z.infer<typeof thresholdRule>;

/** No probability reaches this. */
const NEVER = 1 + Number.EPSILON;

/** The threshold stands halfway to the next lower score, so that it leaves room on both sides. */
export function chooseThreshold(ranking: Ranking, rule: ThresholdRule): number {
  if (typeof rule === "number") return rule;
  const worth = toWorth(rule, ranking.positives.length);
  const best = { worth: worth(0, 0), score: NEVER, next: NEVER };
  sweep(ranking, (score, hits, alarms) => {
    if (best.next === best.score) best.next = score;
    const value = worth(hits, alarms);
    if (value <= best.worth) return;
    best.worth = value;
    best.score = best.next = score;
  });
  const halfway = (best.score + best.next) / 2;
  return halfway > best.next ? halfway : best.score;
}

/** Where a floor cannot be met, the nearest miss is worth the most. */
function toWorth(
  rule: Exclude<ThresholdRule, number>,
  positives: number,
): (hits: number, alarms: number) => number {
  if (rule === "f1") return (hits, alarms) => (2 * hits) / (hits + alarms + positives);
  if (rule === "accuracy") return (hits, alarms) => hits - alarms;
  if ("missCost" in rule) return (hits, alarms) => hits * rule.missCost - alarms;
  return (hits, alarms) => {
    const [precision, recall] = [hits && hits / (hits + alarms), hits / positives];
    if ("minRecall" in rule) return recall >= rule.minRecall ? precision : recall - 1;
    return precision >= rule.minPrecision ? recall : precision - 1;
  };
}
