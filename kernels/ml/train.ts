import { findImportances, type Importance } from "../../ml/importance.js";
import { type Finalist, type Goal, search, type SearchOptions } from "../../ml/search.js";
import { formatSettings } from "../../ml/settings.js";
import { Classifier } from "./classifier.js";
import type { Dataset } from "./dataset.js";
import { runWork } from "./work.js";

export interface TrainOptions extends SearchOptions {
  /** Added to each learner's name, to tell these models from others of the same learners. */
  suffix?: string;
}

/** A learner's best model on the validation rows. It has not met the test rows. */
export class Candidate extends Classifier {
  constructor(
    name: string,
    readonly finalist: Finalist,
    readonly dataset: Dataset,
    readonly goal: Goal,
  ) {
    super(name, finalist.model);
  }

  /** Every setting that was tried, with what it reached on the validation rows. */
  trials(): Record<string, string | number | boolean>[] {
    return this.finalist.trials.map(({ settings, validation, seconds }) => ({
      model: this.name,
      settings: formatSettings(settings),
      [this.goal]: Number(validation[this.goal].toFixed(4)),
      seconds: Number(seconds.toFixed(3)),
      chosen: settings === this.finalist.settings,
    }));
  }

  /** How much the model leans on each feature, measured on up to 20,000 validation rows. */
  importances(): Promise<Importance[]> {
    return runWork(this.name, (control) =>
      findImportances(this.model, this.dataset.splits.validation, control),
    );
  }
}

/** Searches each learner's settings, and gives its best model with a threshold chosen on the validation rows. */
export function trainModels(
  dataset: Dataset,
  { suffix = "", ...options }: TrainOptions = {},
): Promise<Candidate[]> {
  return runWork("Training", async (control) => {
    const finalists = await search(dataset.splits, { seed: dataset.origin.split.seed, ...options }, control);
    const { goal = "pr_auc" } = options;
    return finalists.map(
      (finalist) => new Candidate(finalist.settings.learner + suffix, finalist, dataset, goal),
    );
  });
}
