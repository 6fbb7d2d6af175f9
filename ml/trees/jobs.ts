import { boost, type BoostingJob } from "./boosting.js";
import { type ForestJob, growForest } from "./forest.js";
import type { Lane } from "./lanes.js";
import { addLeaves, type ScoringJob } from "./scoring.js";
import type { Tree } from "./tree.js";

/** Work that threads share. Whatever is large in it is shared memory, and the rest is copied to each. */
export type Job = ForestJob | BoostingJob | ScoringJob;

/** A finished tree with its place in the ensemble, or just a chance to pause. */
export type Step = [index: number, tree: Tree] | undefined;

export function runLane(job: Job, lane: Lane): Generator<Step> {
  switch (job.kind) {
    case "forest":
      return growForest(job);
    case "boosting":
      return boost(job, lane);
    case "scoring":
      return addLeaves(job, lane);
  }
}
