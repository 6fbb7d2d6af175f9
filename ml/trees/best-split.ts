// Both kinds of tree look for the split that most raises sum² / (weight + l2), added over its two sides. With labels
// and row weights that is the fall in Gini impurity. With gradients and Hessians it is the second-order gain of
// Chen and Guestrin, "XGBoost: A Scalable Tree Boosting System" (2016).
import { MAX_BINS } from "../preprocess.js";
import type { BinnedFeature } from "./matrix.js";
import type { Test } from "./tree.js";

/** A histogram has a sum and then a weight for each bin. Each feature takes this many numbers. */
export const FEATURE_SIZE = MAX_BINS * 2;

export interface Totals {
  sum: number;
  weight: number;
}

export interface Split {
  gain: number;
  test: Test;
  left: Totals;
  right: Totals;
}

export interface SplitLimits {
  l2: number;
  /** The least weight of a side. */
  minWeight: number;
  /** Weight added to each level before levels are ranked, which keeps rare ones away from the ends. */
  levelSmoothing: number;
}

/** Less than this is rounding error. */
const MIN_GAIN = 1e-9;

/** Finds the best split of one node, a feature at a time. */
export class SplitFinder {
  best: Split | undefined;
  private bestScore: number;
  private readonly unsplitScore: number;

  constructor(
    private readonly totals: Totals,
    private readonly limits: SplitLimits,
  ) {
    this.unsplitScore = totals.sum ** 2 / (totals.weight + limits.l2);
    this.bestScore = this.unsplitScore * (1 + MIN_GAIN) + MIN_GAIN;
  }

  /** The feature's bins start at `histogram[offset]`. */
  consider(feature: number, { bins, ordered }: BinnedFeature, histogram: Float64Array, offset: number): void {
    if (!ordered) {
      this.scanLevels(feature, bins, histogram, offset);
      return;
    }
    this.scanRange(feature, 1, bins, histogram, offset);
    if (histogram[offset + 1]! > 0) this.scanRange(feature, 0, bins, histogram, offset);
  }

  /** From bin 0 the missing values go left, and from bin 1 they go right. */
  private scanRange(
    feature: number,
    from: number,
    bins: number,
    histogram: Float64Array,
    offset: number,
  ): void {
    let [sum, weight] = [0, 0];
    let [to, bestSum, bestWeight] = [-1, 0, 0];
    for (let bin = from; bin < bins; bin++) {
      const binWeight = histogram[offset + 2 * bin + 1]!;
      if (binWeight === 0) continue;
      sum += histogram[offset + 2 * bin]!;
      weight += binWeight;
      if (!this.improves(sum, weight)) continue;
      to = bin;
      bestSum = sum;
      bestWeight = weight;
    }
    if (to < 0) return;
    // Bins that no row of this node is in are shared evenly between the sides.
    let next = to + 1;
    while (next < bins && histogram[offset + 2 * next + 1] === 0) next++;
    to = next === bins ? bins - 1 : (to + next - 1) >> 1;
    // Where training saw no missing value, one goes the way of most rows.
    if (histogram[offset + 1] === 0 && bestWeight * 2 > this.totals.weight) from = 0;
    this.keep({ feature, from, to }, { sum: bestSum, weight: bestWeight });
  }

  /** The best subset of levels is a prefix of them in order of their means (Fisher, 1958). */
  private scanLevels(feature: number, bins: number, histogram: Float64Array, offset: number): void {
    const { totals, limits } = this;
    const prior = totals.sum / totals.weight;
    const levels: (Totals & { bin: number; rank: number })[] = [];
    for (let bin = 0; bin < bins; bin++) {
      const [sum, weight] = [histogram[offset + 2 * bin]!, histogram[offset + 2 * bin + 1]!];
      if (weight > 0)
        levels.push({ bin, sum, weight, rank: (sum - prior * weight) / (weight + limits.levelSmoothing) });
    }
    levels.sort((a, b) => a.rank - b.rank);

    const prefix = { sum: 0, weight: 0, count: 0 };
    let best: typeof prefix | undefined;
    for (const { sum, weight } of levels) {
      prefix.sum += sum;
      prefix.weight += weight;
      prefix.count++;
      if (this.improves(prefix.sum, prefix.weight)) best = { ...prefix };
    }
    if (!best) return;
    // The lighter side is the one that is listed, so a level that this node never saw goes the way of most rows.
    const isLighter = best.weight * 2 <= totals.weight;
    const listed = isLighter ? levels.slice(0, best.count) : levels.slice(best.count);
    const side = { sum: best.sum, weight: best.weight };
    this.keep({ feature, bins: listed.map(({ bin }) => bin) }, isLighter ? side : this.rest(side));
  }

  private improves(sum: number, weight: number): boolean {
    const { totals, limits } = this;
    const [otherSum, otherWeight] = [totals.sum - sum, totals.weight - weight];
    if (weight < limits.minWeight || otherWeight < limits.minWeight) return false;
    const score = (sum * sum) / (weight + limits.l2) + (otherSum * otherSum) / (otherWeight + limits.l2);
    if (score <= this.bestScore) return false;
    this.bestScore = score;
    return true;
  }

  private keep(test: Test, left: Totals): void {
    this.best = { gain: this.bestScore - this.unsplitScore, test, left, right: this.rest(left) };
  }

  private rest({ sum, weight }: Totals): Totals {
    return { sum: this.totals.sum - sum, weight: this.totals.weight - weight };
  }
}
