import { findColumn, type Inputs } from "../examples.js";
import { countBins, type Feature, type NumberFeature, toBins } from "../preprocess.js";

/** A column with one weight, or a column of bins with a weight for each: one-hot, without storing the zeros. */
export type Term = { first: number } & ({ values: Float32Array } | { bins: Uint8Array });

/** Rows as a linear model sees them. Weight 0 is the intercept, and each term's weights start at its `first`. */
export interface Design {
  rows: number;
  size: number;
  terms: Term[];
}

/** A number has its standardised value and, if training saw it missing, a mark for that. */
export function countWeights(feature: Feature): number {
  if (feature.kind === "category") return countBins(feature);
  return feature.missingShare > 0 ? 2 : 1;
}

export function toTerms(inputs: Inputs, feature: Feature, first: number): Term[] {
  if (feature.kind === "category") return [{ first, bins: toBins(inputs, feature) }];
  const { values } = findColumn(inputs, feature);
  const terms = [{ first, values: standardise(values, feature) }];
  if (feature.missingShare > 0)
    terms.push({ first: first + 1, values: values.map((value) => Number(!Number.isFinite(value))) });
  return terms;
}

export function toDesign(inputs: Inputs, features: Feature[]): Design {
  const design: Design = { rows: inputs.rows, size: 1, terms: [] };
  for (const feature of features) {
    design.terms.push(...toTerms(inputs, feature, design.size));
    design.size += countWeights(feature);
  }
  return design;
}

/** Adds a term's part to the margins of the rows from `start` on. */
export function addTerm(term: Term, weights: Float64Array, start: number, margins: Float64Array): void {
  const { first } = term;
  if ("bins" in term) {
    const { bins } = term;
    for (let i = 0; i < margins.length; i++) margins[i]! += weights[first + bins[start + i]!]!;
  } else {
    const [{ values }, weight] = [term, weights[first]!];
    for (let i = 0; i < margins.length; i++) margins[i]! += weight * values[start + i]!;
  }
}

/** Adds the term's transpose times `slopes` to the gradient. */
export function addGradient(term: Term, slopes: Float64Array, start: number, gradient: Float64Array): void {
  const { first } = term;
  if ("bins" in term) {
    const { bins } = term;
    for (let i = 0; i < slopes.length; i++) gradient[first + bins[start + i]!]! += slopes[i]!;
  } else {
    const { values } = term;
    let sum = 0;
    for (let i = 0; i < slopes.length; i++) sum += slopes[i]! * values[start + i]!;
    gradient[first]! += sum;
  }
}

export function toMargins(
  { terms }: Design,
  weights: Float64Array,
  start: number,
  margins: Float64Array,
): Float64Array {
  margins.fill(weights[0]!);
  for (const term of terms) addTerm(term, weights, start, margins);
  return margins;
}

/** Keeps a value far outside the training range from overflowing to infinity. */
const MAX_DEVIATIONS = 1e30;

function standardise(values: Float32Array, { median, mean, deviation }: NumberFeature): Float32Array {
  const scaled = new Float32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = ((Number.isFinite(values[row]) ? values[row]! : median) - mean) / deviation;
    scaled[row] = Math.abs(value) < MAX_DEVIATIONS ? value : Math.sign(value) * MAX_DEVIATIONS;
  }
  return scaled;
}
