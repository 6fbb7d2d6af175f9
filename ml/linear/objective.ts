import { sigmoid } from "../sigmoid.js";
import { addGradient, type Design, toMargins } from "./design.js";

export type Loss = "logistic" | "squared_hinge";

/** The loss of each row times its class's weight, summed, plus `l2 / 2` times the squared weights. */
export interface Objective {
  design: Design;
  labels: Uint8Array;
  classWeights: [number, number];
  loss: Loss;
  l2: number;
}

export interface Point {
  weights: Float64Array;
  value: number;
  gradient: Float64Array;
}

/** Rows whose margins stay in the cache while every term passes over them. */
const BLOCK_ROWS = 2048;

export function evaluate(objective: Objective, weights: Float64Array): Point {
  const { design, l2 } = objective;
  const gradient = weights.map((weight, i) => (i === 0 ? 0 : l2 * weight));
  let value = dot(gradient, weights) / 2;
  const block = new Float64Array(BLOCK_ROWS);
  for (let start = 0; start < design.rows; start += BLOCK_ROWS) {
    const slopes = toMargins(
      design,
      weights,
      start,
      block.subarray(0, Math.min(BLOCK_ROWS, design.rows - start)),
    );
    value += replaceBySlopes(objective, start, slopes);
    for (let i = 0; i < slopes.length; i++) gradient[0]! += slopes[i]!;
    for (const term of design.terms) addGradient(term, slopes, start, gradient);
  }
  return { weights, value, gradient };
}

/** Replaces each margin by the slope of the loss there, and returns the loss. */
function replaceBySlopes(
  { labels, classWeights, loss }: Objective,
  start: number,
  margins: Float64Array,
): number {
  let sum = 0;
  for (let i = 0; i < margins.length; i++) {
    const label = labels[start + i]!;
    const weight = classWeights[label]!;
    const sign = 2 * label - 1;
    const lead = sign * margins[i]!;
    if (loss === "logistic") {
      const odds = Math.exp(-Math.abs(lead));
      sum += weight * (Math.log(1 + odds) + Math.max(-lead, 0));
      margins[i] = (-sign * weight * (lead > 0 ? odds : 1)) / (1 + odds);
    } else {
      const shortfall = Math.max(1 - lead, 0);
      sum += weight * shortfall * shortfall;
      margins[i] = -2 * sign * weight * shortfall;
    }
  }
  return sum;
}

/** The second derivative of each row's loss by its margin. */
export function findCurvatures(
  { design, labels, classWeights, loss }: Objective,
  weights: Float64Array,
): Float64Array {
  return toMargins(design, weights, 0, new Float64Array(design.rows)).map((margin, row) => {
    const label = labels[row]!;
    const curvature =
      loss === "logistic" ? sigmoid(margin) * sigmoid(-margin) : 2 * Number((2 * label - 1) * margin < 1);
    return classWeights[label]! * curvature;
  });
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  return sum;
}
