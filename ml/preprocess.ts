import { type CategoryColumn, findColumn, type Inputs, NO_LEVEL, type NumberColumn } from "./examples.js";

/** What the training rows taught about one column. A model keeps these, and treats every later row the same way. */
export type Feature = NumberFeature | CategoryFeature;

export interface NumberFeature {
  kind: "number";
  name: string;
  /** Linear models put the median for a missing value, and then standardise. */
  median: number;
  mean: number;
  deviation: number;
  missingShare: number;
  /** Trees see a value as its bin: 0 if it is missing, and otherwise 1 plus the number of cuts below it. */
  cuts: number[];
}

export interface CategoryFeature {
  kind: "category";
  name: string;
  /** The commonest levels. A level's bin is 1 plus its index, and bin 0 is for missing, rare and unseen ones. */
  levels: string[];
  /** The share of the training rows in each bin. */
  shares: number[];
}

/** A bin fits in a byte. */
export const MAX_BINS = 256;

/** Quantiles come from at most this many evenly spaced rows. */
const QUANTILE_ROWS = 50_000;

export function fitFeatures({ columns }: Inputs): Feature[] {
  return columns.map((column) => (column.kind === "number" ? fitNumber(column) : fitCategory(column)));
}

export function countBins(feature: Feature): number {
  return feature.kind === "number" ? feature.cuts.length + 2 : feature.levels.length + 1;
}

/** The bin of each row. */
export function toBins(inputs: Inputs, feature: Feature): Uint8Array {
  return feature.kind === "number"
    ? binNumbers(findColumn(inputs, feature).values, feature.cuts)
    : binCategories(findColumn(inputs, feature), feature.levels);
}

function fitNumber({ name, values }: NumberColumn): NumberFeature {
  const sorted = sampleKnown(values).sort();
  const median = sorted[sorted.length >> 1] ?? 0;
  // Sums are taken about the median, which keeps their precision and makes an imputed value add nothing.
  let [sum, squares, missing] = [0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    const offset = values[row]! - median;
    if (Number.isFinite(offset)) {
      sum += offset;
      squares += offset * offset;
    } else missing++;
  }
  const shift = sum / values.length;
  const deviation = Math.sqrt(squares / values.length - shift * shift) || 1;
  const missingShare = missing / values.length;
  return {
    kind: "number",
    name,
    median,
    mean: median + shift,
    deviation,
    missingShare,
    cuts: findCuts(sorted),
  };
}

function sampleKnown(values: Float32Array): Float32Array {
  const step = Math.ceil(values.length / QUANTILE_ROWS);
  const sample = new Float32Array(Math.min(values.length, QUANTILE_ROWS));
  let count = 0;
  for (let row = 0; row < values.length; row += step)
    if (Number.isFinite(values[row])) sample[count++] = values[row]!;
  return sample.subarray(0, count);
}

/** Cuts between distinct values, so that the bins hold about as many rows each. A common value gets its own bin. */
function findCuts(sorted: Float32Array): number[] {
  const ends: number[] = [];
  for (let i = 1; i <= sorted.length; i++) if (sorted[i] !== sorted[i - 1]) ends.push(i);
  const cuts: number[] = [];
  let start = 0;
  for (let i = 0; i < ends.length - 1; i++) {
    const [end, binsLeft] = [ends[i]!, MAX_BINS - 1 - cuts.length];
    if (binsLeft === 1) break;
    const size = (sorted.length - start) / binsLeft;
    if (ends.length - i > binsLeft && end - start < size && ends[i + 1]! - end < size) continue;
    cuts.push((sorted[end - 1]! + sorted[end]!) / 2);
    start = end;
  }
  return cuts;
}

function fitCategory({ name, levels, values }: CategoryColumn): CategoryFeature {
  const counts = new Uint32Array(NO_LEVEL + 1);
  for (let row = 0; row < values.length; row++) counts[values[row]!]!++;
  const kept = levels
    .map((level, i) => ({ level, count: counts[i]! }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count || (a.level < b.level ? -1 : 1))
    .slice(0, MAX_BINS - 1);
  const others = kept.reduce((rest, { count }) => rest - count, values.length);
  const shares = [others, ...kept.map(({ count }) => count)].map((count) => count / values.length);
  return { kind: "category", name, levels: kept.map(({ level }) => level), shares };
}

function binNumbers(values: Float32Array, cuts: number[]): Uint8Array {
  const padded = new Float64Array(MAX_BINS).fill(Infinity);
  padded.set(cuts);
  const firstStep = (1 << (32 - Math.clz32(cuts.length))) >> 1;
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (!Number.isFinite(value)) continue;
    // A binary search with arithmetic for branches, which the processor could not predict.
    let below = 0;
    for (let step = firstStep; step > 0; step >>= 1)
      below += step & -Number(padded[below + step - 1]! < value);
    bins[row] = below + 1;
  }
  return bins;
}

function binCategories({ levels, values }: CategoryColumn, known: string[]): Uint8Array {
  const binOfLevel = new Map(known.map((level, i) => [level, i + 1]));
  const binOfCode = Uint8Array.from(levels, (level) => binOfLevel.get(level) ?? 0);
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++)
    if (values[row] !== NO_LEVEL) bins[row] = binOfCode[values[row]!]!;
  return bins;
}
