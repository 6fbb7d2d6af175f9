import { countPositives, firstRows } from "./examples.js";
import { type Feature, fitFeatures, toBins } from "./preprocess.js";
import { rank, rocAuc } from "./ranking.js";
import type { Splits } from "./split.js";
import { type Tally, tally } from "./tally.js";

export interface Leak {
  feature: string;
  /** What was seen, as a clause. */
  evidence: string;
}

/** A leak that matters shows in this many rows. */
const MAX_ROWS = 500_000;

/** One honest feature hardly ever ranks the rows this well alone. */
const TELLING_AUC = 0.98;

/** A value under which every row is positive is suspect if it accounts for this share of the positives… */
const TELLING_SHARE = 0.25;

/** …and if chance would give that less often than this. */
const FLUKE = 1e-9;

/** Finds the features that give the label away, as one does that is recorded after the outcome is known. */
export function findLeaks(splits: Omit<Splits, "test">): Leak[] {
  const [train, validation] = [
    firstRows(splits.train, MAX_ROWS),
    firstRows(splits.validation, MAX_ROWS / 10),
  ];
  const positives = countPositives(train.labels);
  const share = positives / train.rows;

  return fitFeatures(train).flatMap((feature) => {
    const tallies = tally(train, feature);
    // Rates are learnt on one part and judged on another, or a feature with many bins would always look telling.
    const rates = tallies.map((bin) => (bin.positives + share) / (bin.rows + 1));
    const auc = rocAuc(
      rank(
        validation.labels,
        Float64Array.from(toBins(validation, feature), (bin) => rates[bin]!),
      ),
    );
    if (auc >= TELLING_AUC && share ** countPositives(validation.labels) < Math.sqrt(FLUKE)) {
      return { feature: feature.name, evidence: `alone it reaches a ROC AUC of ${auc.toFixed(3)}` };
    }
    const pure = tallies.filter((bin) => bin.positives === bin.rows && share ** bin.rows < FLUKE);
    const rows = pure.reduce((sum, bin) => sum + bin.rows, 0);
    if (rows < TELLING_SHARE * positives) return [];
    const part = Math.round((100 * rows) / positives);
    return {
      feature: feature.name,
      evidence: `every row ${describe(feature, pure)} is positive, and those are ${part}% of the positives`,
    };
  });
}

function describe(feature: Feature, bins: Tally[]): string {
  if (bins.every(({ bin }) => bin === 0)) return "where it is missing";
  if (feature.kind === "category") {
    return `where it is ${bins.map(({ bin }) => JSON.stringify(feature.levels[bin - 1] ?? null)).join(" or ")}`;
  }
  const [first, last] = [bins[0]!.bin, bins.at(-1)!.bin];
  if (first === 0 || last - first >= bins.length) return "with certain of its values";
  const [above, upTo] = [feature.cuts[first - 2], feature.cuts[last - 1]].map(
    (cut) => cut && Number(cut.toPrecision(4)),
  );
  return `where it is ${[above === undefined ? [] : `above ${above}`, upTo === undefined ? [] : `at most ${upTo}`].flat().join(" and ")}`;
}
