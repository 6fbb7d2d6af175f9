// Gradient boosting on histograms, growing the best leaf first: Ke et al., "LightGBM" (2017).
// Each lane holds a part of the rows. They all read the same merged histograms, so they all grow the same tree.
import type { BoostingSettings } from "../settings.js";
import { sigmoid } from "../sigmoid.js";
import { FEATURE_SIZE, type Split, SplitFinder, type Totals } from "./best-split.js";
import { type Board, Histograms } from "./histograms.js";
import { type Lane, rowsOfLane } from "./lanes.js";
import type { Matrix } from "./matrix.js";
import { Partition } from "./partition.js";
import { type Tree, TreeBuilder } from "./tree.js";

export interface BoostingJob {
  kind: "boosting";
  matrix: Matrix;
  labels: Uint8Array;
  classWeights: [number, number];
  settings: BoostingSettings;
  /** The log-odds that every row starts from. */
  base: number;
  board: Board;
}

interface Leaf {
  node: number;
  /** This lane's rows, in the partition. */
  start: number;
  end: number;
  /** Over all the lanes. */
  rows: number;
  totals: Totals;
  split: Split | undefined;
}

/**
 * Gradients are rounded to multiples of this. Their sums are then exact in a double, so neither the order of
 * addition nor the number of lanes can change a tree.
 */
const GRAIN = 2 ** -24;
const ROUNDER = 1.5 * 2 ** 52 * GRAIN;

/** A leaf with less curvature than this would take a wild step. */
const MIN_HESSIAN = 1e-3;
const LEVEL_SMOOTHING = 10;

export function* boost(job: BoostingJob, lane: Lane): Generator<[number, Tree]> {
  const booster = new Booster(job, lane);
  for (let index = 0; index < job.settings.trees; index++) {
    const tree = booster.grow();
    if (lane.index === 0) yield [index, tree];
  }
}

class Booster {
  private readonly firstRow: number;
  private readonly logOdds: Float64Array;
  /** The negative gradient and the Hessian of each row's loss. */
  private readonly pairs: Float32Array;
  private readonly partition: Partition;
  private readonly histograms: Histograms;

  constructor(
    private readonly job: BoostingJob,
    lane: Lane,
  ) {
    const [start, end] = rowsOfLane(job.matrix.rows, lane);
    this.firstRow = start;
    this.logOdds = new Float64Array(end - start).fill(job.base);
    this.pairs = new Float32Array(2 * (end - start));
    this.partition = new Partition(job.matrix, end - start);
    this.histograms = new Histograms(job.matrix, job.board, lane);
  }

  grow(): Tree {
    const { maxLeaves, learningRate, l2 } = this.job.settings;
    const builder = new TreeBuilder();
    this.restart();
    this.histograms.count(0, this.partition.rows, this.pairs, this.firstRow);
    this.histograms.meet();
    const leaves = [this.toLeaf(0, 0, this.logOdds.length)];
    while (leaves.length < maxLeaves) {
      const leaf = leaves.reduce((best, leaf) =>
        (leaf.split?.gain ?? 0) > (best.split?.gain ?? 0) ? leaf : best,
      );
      if (!leaf.split) break;
      leaves.splice(leaves.indexOf(leaf), 1, ...this.divide(leaf, leaf.split, builder));
    }
    for (const { node, start, end, rows, totals } of leaves) {
      const value = (learningRate * totals.sum) / Math.max(totals.weight + l2, MIN_HESSIAN);
      builder.setLeaf(node, value, rows);
      this.shift(start, end, value);
    }
    this.histograms.meet(); // No lane may start the next tree while another still reads this one's histograms.
    return builder.build();
  }

  /** Puts every row back in the root, with the gradients of the trees so far. */
  private restart(): void {
    const { logOdds, pairs, firstRow } = this;
    const { labels, classWeights } = this.job;
    const { rows } = this.partition;
    for (let i = 0; i < logOdds.length; i++) {
      const label = labels[firstRow + i]!;
      const weight = classWeights[label]!;
      const chance = sigmoid(logOdds[i]!);
      pairs[2 * i] = weight * (label - chance) + ROUNDER - ROUNDER;
      pairs[2 * i + 1] = weight * chance * (1 - chance) + GRAIN + ROUNDER - ROUNDER;
      rows[i] = firstRow + i;
    }
  }

  private divide({ node, start, end }: Leaf, { test }: Split, builder: TreeBuilder): Leaf[] {
    const left = builder.split(node, test);
    const middle = this.partition.split(start, end, test);
    const [counted, from, to, other] =
      middle - start < end - middle ? [left, start, middle, left + 1] : [left + 1, middle, end, left];
    this.histograms.count(counted, this.partition.rows.subarray(from, to), this.pairs, this.firstRow);
    this.histograms.subtract(other, node, counted);
    this.histograms.meet();
    return [this.toLeaf(left, start, middle), this.toLeaf(left + 1, middle, end)];
  }

  private toLeaf(node: number, start: number, end: number): Leaf {
    const { matrix, settings } = this.job;
    const { histogram, rows } = this.histograms.merge(node);
    const totals = { sum: 0, weight: 0 };
    for (let bin = 0; bin < matrix.features[0]!.bins; bin++) {
      totals.sum += histogram[2 * bin]!;
      totals.weight += histogram[2 * bin + 1]!;
    }
    // Histograms keep no counts, so a side's rows are reckoned from its share of the Hessian.
    const minWeight = Math.max(MIN_HESSIAN, ((settings.minLeafRows - 0.5) * totals.weight) / rows);
    const finder = new SplitFinder(totals, { l2: settings.l2, minWeight, levelSmoothing: LEVEL_SMOOTHING });
    matrix.features.forEach((binned, feature) =>
      finder.consider(feature, binned, histogram, feature * FEATURE_SIZE),
    );
    return { node, start, end, rows, totals, split: finder.best };
  }

  private shift(start: number, end: number, value: number): void {
    const { logOdds, firstRow } = this;
    const { rows } = this.partition;
    for (let i = start; i < end; i++) logOdds[rows[i]! - firstRow]! += value;
  }
}
