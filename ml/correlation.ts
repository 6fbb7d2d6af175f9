import { countPositives, type Examples, findColumn } from "./examples.js";
import { type CategoryFeature, fitFeatures, type NumberFeature } from "./preprocess.js";
import { tally } from "./tally.js";

export interface Correlation {
  feature: string;
  /** Pearson's for a number. For a category it is the correlation ratio, from 0 to 1. */
  correlation: number;
}

/** Each feature's correlation with the label, the strongest first. */
export function findCorrelations(examples: Examples): Correlation[] {
  const share = countPositives(examples.labels) / examples.rows;
  const deviation = Math.sqrt(share * (1 - share));
  return fitFeatures(examples)
    .map((feature) => {
      const explained =
        feature.kind === "number" ? byNumber(examples, feature) : byCategory(examples, feature, share);
      return { feature: feature.name, correlation: explained / deviation };
    })
    .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
}

/** The covariance of the standardised feature with the label. */
function byNumber(examples: Examples, feature: NumberFeature): number {
  const [{ values }, { labels }, { median, mean }] = [findColumn(examples, feature), examples, feature];
  let sum = 0;
  for (let row = 0; row < values.length; row++) {
    sum += labels[row]! * ((Number.isFinite(values[row]) ? values[row]! : median) - mean);
  }
  return sum / values.length / feature.deviation;
}

/** How far the levels' shares of positives stray from the overall share. */
function byCategory(examples: Examples, feature: CategoryFeature, share: number): number {
  const seen = tally(examples, feature).filter(({ rows }) => rows > 0);
  const squares = seen.reduce((sum, { rows, positives }) => sum + rows * (positives / rows - share) ** 2, 0);
  return Math.sqrt(squares / examples.rows);
}
