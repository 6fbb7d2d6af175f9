import type { Inputs } from "./examples.js";
import { addLinearEffects } from "./linear/linear.js";
import type { Model } from "./model.js";
import { toBins } from "./preprocess.js";
import { addShapleyValues } from "./trees/shapley.js";

/** `base`, the model's output for an average row, plus the effects is exactly its output for this row. */
export interface Effects {
  unit: "probability" | "log-odds";
  base: number;
  /** The Shapley value of each of the model's features. */
  effects: Float64Array;
}

/** Explains the first row of the inputs. */
export function findEffects({ features, predictor }: Model, inputs: Inputs): Effects {
  const effects = new Float64Array(features.length);
  if (predictor.kind === "linear") {
    return { unit: "log-odds", base: addLinearEffects(predictor, features, inputs, effects), effects };
  }
  const bins = Uint8Array.from(features, (feature) => toBins(inputs, feature)[0]!);
  const sum = predictor.trees.reduce((sum, tree) => sum + addShapleyValues(tree, bins, effects), 0);
  if (predictor.kind === "boosting") return { unit: "log-odds", base: predictor.base + sum, effects };
  const { length } = predictor.trees;
  return { unit: "probability", base: sum / length, effects: effects.map((effect) => effect / length) };
}
