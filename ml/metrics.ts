import { averagePrecision, rank, type Ranking, rocAuc } from "./ranking.js";

export type Confusion = Record<
  "true_positives" | "false_positives" | "true_negatives" | "false_negatives",
  number
>;

/** `weighted_` forms average both classes by their number of rows. A ratio with nothing to divide by is 0. */
export type DecisionMetrics = Confusion &
  Record<
    "accuracy" | "precision" | "recall" | "f1" | "weighted_precision" | "weighted_recall" | "weighted_f1",
    number
  >;

export type Metrics = DecisionMetrics & Record<"roc_auc" | "pr_auc" | "log_loss", number>;

/** Every metric of these probabilities. A row is predicted positive when it scores at least the threshold. */
export function measure(labels: Uint8Array, scores: Float64Array, threshold = 0.5): Metrics {
  return measureRanking(rank(labels, scores), threshold);
}

export function measureRanking(ranking: Ranking, threshold: number): Metrics {
  const { positives, negatives } = ranking;
  const [missed, cleared] = [countBelow(positives, threshold), countBelow(negatives, threshold)];
  return {
    ...measureDecisions({
      true_positives: positives.length - missed,
      false_positives: negatives.length - cleared,
      true_negatives: cleared,
      false_negatives: missed,
    }),
    roc_auc: rocAuc(ranking),
    pr_auc: averagePrecision(ranking),
    log_loss: logLoss(ranking),
  };
}

function measureDecisions(confusion: Confusion): DecisionMetrics {
  const { true_positives: tp, false_positives: fp, true_negatives: tn, false_negatives: fn } = confusion;
  const rows = tp + fp + tn + fn;
  const [positive, negative] = [measureClass(tp, fp, fn), measureClass(tn, fn, fp)];
  const weighted = (name: keyof typeof positive) =>
    ratio(positive[name] * (tp + fn) + negative[name] * (tn + fp), rows);
  return {
    accuracy: ratio(tp + tn, rows),
    ...positive,
    weighted_precision: weighted("precision"),
    weighted_recall: weighted("recall"),
    weighted_f1: weighted("f1"),
    ...confusion,
  };
}

/** Probabilities are kept one machine epsilon from 0 and 1, so that one sure mistake is not infinitely bad. */
export function logLoss({ positives, negatives }: Ranking): number {
  const cost = (chance: number) => -Math.log(Math.min(Math.max(chance, Number.EPSILON), 1 - Number.EPSILON));
  let sum = 0;
  for (let i = 0; i < positives.length; i++) sum += cost(positives[i]!);
  for (let i = 0; i < negatives.length; i++) sum += cost(1 - negatives[i]!);
  return sum / (positives.length + negatives.length);
}

function measureClass(found: number, mistaken: number, missed: number) {
  return {
    precision: ratio(found, found + mistaken),
    recall: ratio(found, found + missed),
    f1: ratio(2 * found, 2 * found + mistaken + missed),
  };
}

function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

function countBelow(sorted: Float64Array, threshold: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < threshold) low = middle + 1;
    else high = middle;
  }
  return low;
}
