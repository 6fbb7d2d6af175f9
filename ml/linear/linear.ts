import { type Control, pause } from "../control.js";
import type { Examples, Inputs } from "../examples.js";
import type { Feature } from "../preprocess.js";
import { type LinearSettings, weighClasses } from "../settings.js";
import { sigmoid } from "../sigmoid.js";
import { addTerm, countWeights, type Design, toDesign, toMargins, toTerms } from "./design.js";
import { minimise } from "./minimise.js";
import type { Objective } from "./objective.js";

/** The log-odds are the intercept plus each feature's terms times its weights. */
export interface Linear {
  kind: "linear";
  intercept: number;
  weights: number[][];
}

export async function trainLinear(
  examples: Examples,
  features: Feature[],
  settings: LinearSettings,
  control: Control,
): Promise<Linear> {
  let done = 0;
  async function solve(objective: Objective): Promise<Float64Array> {
    for (const passes = minimise(objective); ;) {
      const pass = passes.next();
      if (pass.done) return pass.value;
      control.onProgress?.({ task: settings.learner, unit: "step", done: ++done });
      await pause(control);
    }
  }

  const { labels } = examples;
  const design = toDesign(examples, features);
  const loss = settings.learner === "linear_svm" ? "squared_hinge" : "logistic";
  let weights = await solve({
    design,
    labels,
    classWeights: weighClasses(labels, settings),
    loss,
    l2: settings.l2,
  });
  if (loss === "squared_hinge") {
    // A margin is no probability. A logistic curve fitted to it gives one (Platt, 1999), and folds into the weights.
    const calibration: Objective = {
      design: ofMargins(design, weights),
      labels,
      classWeights: [1, 1],
      loss: "logistic",
      l2: 1,
    };
    const [shift = 0, scale = 1] = await solve(calibration);
    weights = weights.map((weight, i) => scale * weight + (i === 0 ? shift : 0));
  }
  const [intercept = 0, ...rest] = weights;
  return {
    kind: "linear",
    intercept,
    weights: features.map((feature) => rest.splice(0, countWeights(feature))),
  };
}

function ofMargins(design: Design, weights: Float64Array): Design {
  const values = new Float32Array(toMargins(design, weights, 0, new Float64Array(design.rows)));
  return { rows: design.rows, size: 2, terms: [{ first: 1, values }] };
}

export function scoreLinear(
  { intercept, weights }: Linear,
  features: Feature[],
  inputs: Inputs,
): Float64Array {
  const scores = new Float64Array(inputs.rows).fill(intercept);
  features.forEach((feature, i) => addFeature(inputs, feature, weights[i]!, scores));
  for (let row = 0; row < scores.length; row++) scores[row] = sigmoid(scores[row]!);
  return scores;
}

/** Adds each feature's part in the first row's log-odds to `effects`, and returns the mean log-odds in training. */
export function addLinearEffects(
  linear: Linear,
  features: Feature[],
  inputs: Inputs,
  effects: Float64Array,
): number {
  return features.reduce((base, feature, i) => {
    const weights = linear.weights[i]!;
    const means = feature.kind === "category" ? feature.shares : [0, feature.missingShare];
    const usual = weights.reduce((sum, weight, k) => sum + weight * means[k]!, 0);
    effects[i]! -= usual;
    addFeature(inputs, feature, weights, effects.subarray(i, i + 1));
    return base + usual;
  }, linear.intercept);
}

function addFeature(inputs: Inputs, feature: Feature, weights: number[], margins: Float64Array): void {
  for (const term of toTerms(inputs, feature, 0)) addTerm(term, Float64Array.from(weights), 0, margins);
}
