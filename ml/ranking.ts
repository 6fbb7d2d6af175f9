import { countPositives } from "./examples.js";

/** The scores of each class, in rising order. */
export interface Ranking {
  positives: Float64Array;
  negatives: Float64Array;
}

export function rank(labels: Uint8Array, scores: Float64Array): Ranking {
  const positives = new Float64Array(countPositives(labels));
  const negatives = new Float64Array(labels.length - positives.length);
  for (let row = 0, p = 0, n = 0; row < labels.length; row++) {
    if (labels[row]) positives[p++] = scores[row]!;
    else negatives[n++] = scores[row]!;
  }
  return { positives: positives.sort(), negatives: negatives.sort() };
}

/** Visits each distinct score from the highest down, with how many rows of each class score at least that. */
export function sweep(
  { positives, negatives }: Ranking,
  visit: (score: number, truePositives: number, falsePositives: number) => void,
): void {
  let p = positives.length;
  let n = negatives.length;
  while (p > 0 || n > 0) {
    const score = Math.max(p > 0 ? positives[p - 1]! : -Infinity, n > 0 ? negatives[n - 1]! : -Infinity);
    if (Number.isNaN(score)) throw new RangeError("A score is NaN.");
    while (p > 0 && positives[p - 1] === score) p--;
    while (n > 0 && negatives[n - 1] === score) n--;
    visit(score, positives.length - p, negatives.length - n);
  }
}

/** The chance that a positive row outscores a negative one, a tie counting as half. */
export function rocAuc(ranking: Ranking): number {
  const last = { area: 0, hits: 0, alarms: 0 };
  sweep(ranking, (_, hits, alarms) => {
    last.area += ((alarms - last.alarms) * (hits + last.hits)) / 2;
    last.hits = hits;
    last.alarms = alarms;
  });
  return last.area / (last.hits * last.alarms);
}

/** The precision at each score, weighted by the recall that it adds. Nothing is interpolated. */
export function averagePrecision(ranking: Ranking): number {
  const last = { sum: 0, hits: 0 };
  sweep(ranking, (_, hits, alarms) => {
    last.sum += ((hits - last.hits) * hits) / (hits + alarms);
    last.hits = hits;
  });
  return last.sum / last.hits;
}

export interface CurvePoint {
  threshold: number;
  recall: number;
  precision: number;
  false_positive_rate: number;
}

/** Points of the ROC and precision-recall curves, less those too close to the last one to see. */
export function traceCurve(ranking: Ranking, resolution = 0.01): CurvePoint[] {
  const { positives, negatives } = ranking;
  const points: CurvePoint[] = [];
  sweep(ranking, (threshold, hits, alarms) => {
    const recall = hits / positives.length;
    const precision = hits / (hits + alarms);
    const rate = alarms / negatives.length;
    const last = points.at(-1);
    const moved = last
      ? recall - last.recall + Math.abs(precision - last.precision) + rate - last.false_positive_rate
      : Infinity;
    if (moved >= resolution || recall + rate === 2) {
      points.push({ threshold, recall, precision, false_positive_rate: rate });
    }
  });
  return points;
}
