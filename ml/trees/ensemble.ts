import type { Control } from "../control.js";
import { countPositives, type Examples, type Inputs } from "../examples.js";
import type { Feature } from "../preprocess.js";
import { type BoostingSettings, type ForestSettings, weighClasses } from "../settings.js";
import { sigmoid } from "../sigmoid.js";
import { createBoard } from "./histograms.js";
import type { Job } from "./jobs.js";
import { share, toColumns, toMatrix } from "./matrix.js";
import { countLanes, runJob } from "./threads.js";
import type { Tree } from "./tree.js";

/** A forest's probability is the mean of its leaves. Boosting's log-odds are `base` plus their sum. */
export type Ensemble = { kind: "forest"; trees: Tree[] } | { kind: "boosting"; base: number; trees: Tree[] };

export async function trainEnsemble(
  examples: Examples,
  features: Feature[],
  settings: ForestSettings | BoostingSettings,
  control: Control,
): Promise<Ensemble> {
  const matrix = toMatrix(examples, features);
  const classWeights = weighClasses(examples.labels, settings);
  const data = { matrix, labels: share(examples.labels), classWeights };

  async function collect(job: Job, lanes: number): Promise<Tree[]> {
    const trees = new Array<Tree>(settings.trees);
    let done = 0;
    await runJob(job, lanes, control, (index, tree) => {
      trees[index] = tree;
      control.onProgress?.({ task: settings.learner, unit: "tree", done: ++done, total: settings.trees });
    });
    return trees;
  }

  const lanes = countLanes(matrix.rows, control);
  if (settings.learner === "random_forest") {
    const next = new Int32Array(new SharedArrayBuffer(4));
    return { kind: "forest", trees: await collect({ kind: "forest", ...data, settings, next }, lanes) };
  }
  const positives = countPositives(examples.labels);
  const base = Math.log((positives * classWeights[1]) / ((examples.rows - positives) * classWeights[0]));
  const board = createBoard(matrix, 2 * settings.maxLeaves - 1, lanes);
  return {
    kind: "boosting",
    base,
    trees: await collect({ kind: "boosting", ...data, settings, base, board }, lanes),
  };
}

export async function scoreEnsemble(
  ensemble: Ensemble,
  features: Feature[],
  inputs: Inputs,
  control: Control,
): Promise<Float64Array> {
  const { trees } = ensemble;
  const sums = new Float64Array(new SharedArrayBuffer(inputs.rows * 8));
  // Scoring a row costs about a quarter of training on it.
  const lanes = countLanes(inputs.rows / 4, control);
  await runJob({ kind: "scoring", columns: toColumns(inputs, features), trees, sums }, lanes, control);
  const scores = new Float64Array(inputs.rows);
  for (let row = 0; row < scores.length; row++) {
    scores[row] =
      ensemble.kind === "forest" ? sums[row]! / trees.length : sigmoid(ensemble.base + sums[row]!);
  }
  return scores;
}
