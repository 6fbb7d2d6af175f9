// Newton's method. On many rows the Hessian comes from a sample and L-BFGS corrects it, while the loss and the
// gradient always come from every row: Byrd, Chin, Neveitt and Nocedal, "On the Use of Stochastic Hessian
// Information in Optimization Methods for Machine Learning" (2011).
import { type Inverse, invertHessian, MAX_FACTORED } from "./hessian.js";
import { dot, evaluate, type Objective, type Point } from "./objective.js";

const HESSIAN_ROWS = 20_000;
const MAX_STEPS = 200;
const MAX_HALVINGS = 40;
const REMEMBERED_STEPS = 10;

/** The search ends when a full step promises less than this share of the loss. */
const TOLERANCE = 1e-6;

/** Armijo's condition: a step must gain at least this share of what its slope promised. */
const SUFFICIENT_GAIN = 1e-4;

interface Move {
  step: Float64Array;
  /** How the gradient changed over the step. */
  change: Float64Array;
}

/** Yields after each pass over the rows, and returns the weights. */
export function* minimise(objective: Objective): Generator<undefined, Float64Array> {
  const { design } = objective;
  const sample = design.rows > HESSIAN_ROWS ? toSample(objective) : objective;
  const isExact = sample === objective && design.size <= MAX_FACTORED;
  let point = evaluate(
    objective,
    sample === objective ? new Float64Array(design.size) : yield* minimise(sample),
  );
  let moves: Move[] = [];
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const direction = correct(invertHessian(sample, point.weights), moves, point.gradient);
    if (dot(direction, point.gradient) <= TOLERANCE * point.value) break;
    const next = yield* searchLine(objective, point, direction);
    if (!next) break;
    const move = {
      step: addScaled(next.weights, point.weights, -1),
      change: addScaled(next.gradient, point.gradient, -1),
    };
    if (!isExact && dot(move.step, move.change) > 0) moves = [move, ...moves].slice(0, REMEMBERED_STEPS);
    point = next;
  }
  return point.weights;
}

/** Evenly spaced rows, weighted to stand for them all. */
function toSample({ design, labels, classWeights: [negative, positive], ...rest }: Objective): Objective {
  const spacing = design.rows / HESSIAN_ROWS;
  const pick = (from: ArrayLike<number>) => (_: number, i: number) => from[Math.floor(i * spacing)]!;
  const terms = design.terms.map((term) =>
    "bins" in term
      ? { ...term, bins: new Uint8Array(HESSIAN_ROWS).map(pick(term.bins)) }
      : { ...term, values: new Float32Array(HESSIAN_ROWS).map(pick(term.values)) },
  );
  return {
    ...rest,
    design: { ...design, rows: HESSIAN_ROWS, terms },
    labels: new Uint8Array(HESSIAN_ROWS).map(pick(labels)),
    classWeights: [negative * spacing, positive * spacing],
  };
}

/** The L-BFGS update of an inverse Hessian, applied to a vector. The newest move is first. */
function correct(inverse: Inverse, [move, ...older]: Move[], vector: Float64Array): Float64Array {
  if (!move) return inverse(vector);
  const curvature = dot(move.step, move.change);
  const along = dot(move.step, vector) / curvature;
  const rest = correct(inverse, older, addScaled(vector, move.change, -along));
  return addScaled(rest, move.step, along - dot(move.change, rest) / curvature);
}

function* searchLine(
  objective: Objective,
  from: Point,
  direction: Float64Array,
): Generator<undefined, Point | undefined> {
  const slope = dot(direction, from.gradient);
  for (let length = 1, tries = 0; tries < MAX_HALVINGS; tries++) {
    const point = evaluate(objective, addScaled(from.weights, direction, -length));
    yield;
    if (point.value <= from.value - SUFFICIENT_GAIN * length * slope) return point;
    // The bottom of the parabola through both ends, kept between a tenth and a half of this length.
    const bottom = (slope * length) / (2 * (point.value - from.value + slope * length));
    length *= Math.min(0.5, Math.max(0.1, bottom || 0));
  }
  return undefined;
}

function addScaled(a: Float64Array, b: Float64Array, scale: number): Float64Array {
  return a.map((entry, i) => entry + scale * b[i]!);
}
