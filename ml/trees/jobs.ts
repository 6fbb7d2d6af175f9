import { boost, type BoostingJob } from "./boosting.js";
import { type ForestJob, growForest } from "./forest.js";
import { type Lane, rowsOfLane } from "./lanes.js";
import type { Matrix } from "./matrix.js";
import { addLeaves, type Tree } from "./tree.js";

/** Work that threads share. Whatever is large in it is shared memory, and the rest is copied to each. */
export type Job = ForestJob | BoostingJob | ScoringJob;

export interface ScoringJob {
  kind: "scoring";
  matrix: Matrix;
  trees: Tree[];
  /** The values of each row's leaves are added to this. */
  sums: Float64Array;
}

/** A finished tree with its place in the ensemble, or just a chance to pause. */
export type Step = [index: number, tree: Tree] | undefined;

/** Rows that go through each tree in turn, while both they and the tree are in the cache. */
const BLOCK_ROWS = 16_384;

export function runLane(job: Job, lane: Lane): Generator<Step> {
  switch (job.kind) {
    case "forest":
      return growForest(job);
    case "boosting":
      return boost(job, lane);
    case "scoring":
      return score(job, lane);
  }
}

function* score({ matrix, trees, sums }: ScoringJob, lane: Lane): Generator<undefined> {
  const [first, end] = rowsOfLane(matrix.rows, lane);
  for (let start = first; start < end; start += BLOCK_ROWS) {
    for (const tree of trees) addLeaves(tree, matrix, sums, start, Math.min(end, start + BLOCK_ROWS));
    yield;
  }
}
