import { type Control, pause } from "./control.js";
import { type Examples, firstRows, takeValues } from "./examples.js";
import { logLoss } from "./metrics.js";
import { type Model, score } from "./model.js";
import { Random, sequence } from "./random.js";
import { rank } from "./ranking.js";

export interface Importance {
  feature: string;
  /** How much the log loss rises when the feature's values are shuffled among the rows. */
  importance: number;
}

/** Each feature costs one more scoring, so importances use at most this many rows. */
const IMPORTANCE_ROWS = 20_000;

/** Permutation importance (Breiman, 2001), the greatest first. It means the same for every learner. */
export async function findImportances(
  model: Model,
  heldOut: Examples,
  control: Control = {},
): Promise<Importance[]> {
  const examples = firstRows(heldOut, IMPORTANCE_ROWS);
  const lossOn = async (inputs: Examples) =>
    logLoss(rank(inputs.labels, await score(model, inputs, control)));
  const usual = await lossOn(examples);
  const order = new Random(model.settings.seed).shuffle(sequence(examples.rows));
  const importances: Importance[] = [];
  for (const { name } of model.features) {
    const columns = examples.columns.map((column) =>
      column.name === name ? takeValues(column, order) : column,
    );
    const done = importances.push({
      feature: name,
      importance: (await lossOn({ ...examples, columns })) - usual,
    });
    control.onProgress?.({ task: "importances", unit: "feature", done, total: model.features.length });
    await pause(control);
  }
  return importances.sort((a, b) => b.importance - a.importance);
}
