import type { Examples } from "./examples.js";
import { countBins, type Feature, toBins } from "./preprocess.js";

export interface Tally {
  bin: number;
  rows: number;
  positives: number;
}

/** The rows and the positive rows in each bin of a feature. */
export function tally(examples: Examples, feature: Feature): Tally[] {
  const [bins, { labels }] = [toBins(examples, feature), examples];
  const counts = new Uint32Array(2 * countBins(feature));
  for (let row = 0; row < bins.length; row++) counts[2 * bins[row]! + labels[row]!]!++;
  return Array.from({ length: countBins(feature) }, (_, bin) => {
    const positives = counts[2 * bin + 1]!;
    return { bin, rows: counts[2 * bin]! + positives, positives };
  });
}
