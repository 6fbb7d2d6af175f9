// Breiman, "Random Forests" (2001), with splits found on histograms.
import { Random, sequence } from "../random.js";
import type { ForestSettings } from "../settings.js";
import { Bag } from "./bag.js";
import { FEATURE_SIZE, type Split, SplitFinder, type SplitLimits, type Totals } from "./best-split.js";
import type { Matrix } from "./matrix.js";
import { type Tree, TreeBuilder } from "./tree.js";

export interface ForestJob {
  kind: "forest";
  matrix: Matrix;
  labels: Uint8Array;
  classWeights: [number, number];
  settings: ForestSettings;
  /** The next tree that no thread has taken. */
  next: Int32Array;
}

/** Each tree has draws of its own, so it is the same whichever thread grows it. */
export function* growForest(job: ForestJob): Generator<[number, Tree]> {
  const grower = new Grower(job);
  for (let index; (index = Atomics.add(job.next, 0, 1)) < job.settings.trees;) {
    yield [index, grower.grow(new Random(job.settings.seed, index + 1))];
  }
}

class Grower {
  private readonly bag: Bag;
  private readonly histogram: Float64Array;
  private readonly featuresToTry: number;
  private readonly limits: SplitLimits;

  constructor(private readonly job: ForestJob) {
    const { matrix, settings, classWeights } = job;
    const { length } = matrix.features;
    const wanted = settings.featureShare === "sqrt" ? Math.sqrt(length) : settings.featureShare * length;
    this.featuresToTry = Math.max(1, Math.floor(wanted));
    this.bag = new Bag(matrix, job.labels, classWeights);
    this.histogram = new Float64Array(this.featuresToTry * FEATURE_SIZE);
    const minWeight = (settings.minLeafRows - 0.5) * Math.min(...classWeights);
    this.limits = { l2: 0, minWeight, levelSmoothing: 1 };
  }

  grow(random: Random): Tree {
    const { maxDepth } = this.job.settings;
    const builder = new TreeBuilder();
    const features = sequence(this.job.matrix.features.length);
    const growNode = (node: number, start: number, end: number, totals: Totals, depth: number): void => {
      const share = this.positiveShare(totals);
      const canSplit = share > 0 && share < 1 && depth < maxDepth;
      const split = canSplit ? this.maybeSplit(start, end, totals, random.shuffle(features)) : undefined;
      if (!split) {
        builder.setLeaf(node, share, totals.weight);
        return;
      }
      const left = builder.split(node, split.test);
      // Leaves need no rows, and the last level has as many rows as every other.
      const middle = depth + 1 < maxDepth ? this.bag.split(start, end, split.test) : start;
      growNode(left, start, middle, split.left, depth + 1);
      growNode(left + 1, middle, end, split.right, depth + 1);
    };
    const { count, ...totals } = this.bag.refill(random);
    growNode(0, 0, count, totals, 0);
    return builder.build();
  }

  /** Totals come from subtraction, so less than half a row of a class is rounding error. */
  private positiveShare({ sum, weight }: Totals): number {
    const [negative, positive] = this.job.classWeights;
    if (sum < positive / 2) return 0;
    return weight - sum < negative / 2 ? 1 : sum / weight;
  }

  /** Goes on to further features only while none has given a split. */
  private maybeSplit(start: number, end: number, totals: Totals, shuffled: Uint32Array): Split | undefined {
    const { features } = this.job.matrix;
    const finder = new SplitFinder(totals, this.limits);
    for (let first = 0; first < shuffled.length && !finder.best; first += this.featuresToTry) {
      const chosen = shuffled.subarray(first, first + this.featuresToTry);
      chosen.forEach((feature, i) =>
        this.histogram.fill(0, i * FEATURE_SIZE, i * FEATURE_SIZE + 2 * features[feature]!.bins),
      );
      this.bag.count(start, end, chosen, this.histogram);
      chosen.forEach((feature, i) =>
        finder.consider(feature, features[feature]!, this.histogram, i * FEATURE_SIZE),
      );
    }
    return finder.best;
  }
}
