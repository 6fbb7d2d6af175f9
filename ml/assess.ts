import type { Control } from "./control.js";
import { countPositives, type Examples } from "./examples.js";
import { measureRanking, type Metrics } from "./metrics.js";
import { score } from "./model.js";
import { type CurvePoint, rank, traceCurve } from "./ranking.js";
import type { Finalist } from "./search.js";
import { mapSplits, type SplitName, type Splits } from "./split.js";

export interface Assessment {
  metrics: Record<SplitName, Metrics>;
  /** On the test rows. */
  curve: CurvePoint[];
}

/** The one place where the test rows are scored. The model and its threshold are final by now. */
export async function assess(
  { model, validation }: Finalist,
  splits: Splits,
  control: Control = {},
): Promise<Assessment> {
  const rankOn = async (examples: Examples) => rank(examples.labels, await score(model, examples, control));
  const train = measureRanking(await rankOn(splits.train), model.threshold);
  const test = await rankOn(splits.test);
  return {
    metrics: { train, validation, test: measureRanking(test, model.threshold) },
    curve: traceCurve(test),
  };
}

/** What it is worth to look at no feature: every row gets the training share of positives, so the majority class. */
export function assessBaseline(splits: Splits): Assessment["metrics"] {
  const share = countPositives(splits.train.labels) / splits.train.rows;
  return mapSplits(splits, ({ rows, labels }) => {
    const positives = new Float64Array(countPositives(labels)).fill(share);
    return measureRanking(
      { positives, negatives: new Float64Array(rows - positives.length).fill(share) },
      0.5,
    );
  });
}
