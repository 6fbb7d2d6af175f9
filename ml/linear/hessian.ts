import type { Design } from "./design.js";
import { findCurvatures, type Objective } from "./objective.js";

/** Multiplies a vector by the inverse of the Hessian, or of something near it. */
export type Inverse = (vector: Float64Array) => Float64Array;

/** Factoring takes the cube of the number of weights. Past this many, the diagonal stands in for the whole. */
export const MAX_FACTORED = 600;

/** Keeps the intercept's entry above zero when no row has any curvature. */
const RIDGE = 1e-6;

export function invertHessian(objective: Objective, weights: Float64Array): Inverse {
  const { design, l2 } = objective;
  const { size } = design;
  const curvatures = findCurvatures(objective, weights);
  if (size > MAX_FACTORED) {
    const diagonal = new Float64Array(size).fill(l2);
    forEachRow(design, curvatures, (curvature, indices, values) => {
      for (let a = 0; a < indices.length; a++) diagonal[indices[a]!]! += curvature * values[a]! ** 2;
    });
    return (vector) => vector.map((entry, i) => entry / diagonal[i]!);
  }
  const lower = new Float64Array(size * size);
  for (let i = 0; i < size; i++) lower[i * size + i] = i === 0 ? RIDGE : l2;
  forEachRow(design, curvatures, (curvature, indices, values) => {
    for (let a = 0; a < indices.length; a++) {
      const [start, scaled] = [indices[a]! * size, curvature * values[a]!];
      for (let b = 0; b <= a; b++) lower[start + indices[b]!]! += scaled * values[b]!;
    }
  });
  factor(lower, size);
  return (vector) => substitute(lower, vector);
}

/** Visits the entries of each row that are not zero by design, in rising order of their weights. */
function forEachRow(
  { terms }: Design,
  curvatures: Float64Array,
  visit: (curvature: number, indices: Int32Array, values: Float64Array) => void,
): void {
  const indices = Int32Array.from([0, ...terms.map(({ first }) => first)]);
  const values = new Float64Array(indices.length).fill(1);
  for (let row = 0; row < curvatures.length; row++) {
    if (curvatures[row] === 0) continue;
    for (let i = 0; i < terms.length; i++) {
      const term = terms[i]!;
      if ("bins" in term) indices[i + 1] = term.first + term.bins[row]!;
      else values[i + 1] = term.values[row]!;
    }
    visit(curvatures[row]!, indices, values);
  }
}

/** Cholesky's factorisation of the lower triangle, in place. */
function factor(lower: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = lower[i * size + j]!;
      for (let k = 0; k < j; k++) rest -= lower[i * size + k]! * lower[j * size + k]!;
      lower[i * size + j] = i === j ? Math.sqrt(Math.max(rest, RIDGE)) : rest / lower[j * size + j]!;
    }
  }
}

function substitute(lower: Float64Array, vector: Float64Array): Float64Array {
  const [x, size] = [vector.slice(), vector.length];
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) x[i]! -= lower[i * size + k]! * x[k]!;
    x[i]! /= lower[i * size + i]!;
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) x[i]! -= lower[k * size + i]! * x[k]!;
    x[i]! /= lower[i * size + i]!;
  }
  return x;
}
