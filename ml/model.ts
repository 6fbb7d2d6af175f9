import { AssayError } from "../lakehouse/error.js";
import type { Control } from "./control.js";
import { countPositives, type Examples, type Inputs } from "./examples.js";
import { type Linear, scoreLinear, trainLinear } from "./linear/linear.js";
import { type Feature, fitFeatures } from "./preprocess.js";
import { type GivenSettings, parseGiven, type Settings, settingsSchema } from "./settings.js";
import { type Ensemble, scoreEnsemble, trainEnsemble } from "./trees/ensemble.js";

/** A trained model with its preprocessing: all that it takes to score a raw row. */
export interface Model {
  settings: Settings;
  features: Feature[];
  predictor: Linear | Ensemble;
  /** A row that scores at least this is predicted positive. */
  threshold: number;
}

export interface FitOptions extends Control {
  /** Preprocessing that was fitted on these same rows already. */
  features?: Feature[];
}

export async function fit(
  examples: Examples,
  given: GivenSettings,
  options: FitOptions = {},
): Promise<Model> {
  const settings = parseGiven(settingsSchema, given, `The settings of ${given.learner}`);
  const positives = countPositives(examples.labels);
  if (positives === 0 || positives === examples.rows) {
    throw new AssayError(
      `A model needs examples of both classes, and ${positives} of ${examples.rows} rows are positive.`,
    );
  }
  const { features = fitFeatures(examples) } = options;
  if (features.length === 0) throw new AssayError("A model needs at least one feature.");
  const predictor =
    settings.learner === "random_forest" || settings.learner === "gradient_boosting"
      ? await trainEnsemble(examples, features, settings, options)
      : await trainLinear(examples, features, settings, options);
  return { settings, features, predictor, threshold: 0.5 };
}

/** The probability that each row is positive. */
export async function score(
  { features, predictor }: Model,
  inputs: Inputs,
  control: Control = {},
): Promise<Float64Array> {
  return predictor.kind === "linear"
    ? scoreLinear(predictor, features, inputs)
    : scoreEnsemble(predictor, features, inputs, control);
}
