import type { Inputs } from "../examples.js";
import { countBins, type Feature, toBins } from "../preprocess.js";

/** Rows of bins, one byte a feature, in memory that threads share. */
export interface Matrix {
  rows: number;
  /** Bytes a row: the number of features, rounded up so that a row is whole 32-bit words. */
  stride: number;
  bins: Uint8Array;
  /** The same bins feature by feature, for work that reads one feature of many rows. */
  columns: Uint8Array[];
  features: BinnedFeature[];
}

export interface BinnedFeature {
  bins: number;
  /** Whether a higher bin means a higher value. */
  ordered: boolean;
}

/** Rows to interleave at a time, so that the part being written stays in the cache. */
const BLOCK_ROWS = 2048;

// A search trains and scores many models on the same rows.
const made = new WeakMap<Inputs, { features: Feature[]; columns: Uint8Array[] }>();

/** The bins of each feature, in memory that threads share. */
export function toColumns(inputs: Inputs, features: Feature[]): Uint8Array[] {
  const last = made.get(inputs);
  if (last?.features === features) return last.columns;
  const columns = features.map((feature) => share(toBins(inputs, feature)));
  made.set(inputs, { features, columns });
  return columns;
}

export function toMatrix(inputs: Inputs, features: Feature[]): Matrix {
  const { rows } = inputs;
  const stride = Math.ceil(features.length / 4) * 4;
  const bins = new Uint8Array(new SharedArrayBuffer(rows * stride));
  const columns = toColumns(inputs, features);
  for (let start = 0; start < rows; start += BLOCK_ROWS) {
    const end = Math.min(rows, start + BLOCK_ROWS);
    columns.forEach((column, feature) => {
      for (let row = start; row < end; row++) bins[row * stride + feature] = column[row]!;
    });
  }
  const binned = features.map((feature) => ({
    bins: countBins(feature),
    ordered: feature.kind === "number",
  }));
  return { rows, stride, bins, columns, features: binned };
}

export function share(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}
