import type { Random } from "../random.js";
import { FEATURE_SIZE, type Totals } from "./best-split.js";
import type { Matrix } from "./matrix.js";
import { markLeft, type Test } from "./tree.js";

/**
 * A copy of the rows that were drawn for one tree, kept so that each node's rows lie together. Moving the rows
 * themselves, and not their numbers, means that a deep node is read in order and from the cache.
 */
export class Bag {
  private readonly words: Int32Array;
  private readonly bins: Uint8Array;
  /** For each row, twice the times that it was drawn, plus its label. */
  private readonly draws: Uint8Array;
  private readonly weightOfDraw: Float64Array;

  constructor(
    private readonly matrix: Matrix,
    private readonly labels: Uint8Array,
    classWeights: [number, number],
  ) {
    this.bins = new Uint8Array(matrix.bins.length);
    this.words = new Int32Array(this.bins.buffer);
    this.draws = new Uint8Array(matrix.rows);
    this.weightOfDraw = new Float64Array(256).map((_, draw) => (draw >> 1) * classWeights[draw & 1]!);
  }

  /** Draws as many rows as there are, with replacement. `count` is how many of them differ. */
  refill(random: Random): Totals & { count: number } {
    const { words, draws, weightOfDraw } = this;
    const [source, width] = [new Int32Array(this.matrix.bins.buffer), this.matrix.stride >> 2];
    draws.set(this.labels);
    for (let i = 0; i < draws.length; i++) draws[random.below(draws.length)]! += 2;
    let [count, sum, weight] = [0, 0, 0];
    for (let row = 0; row < draws.length; row++) {
      const draw = draws[row]!;
      for (let w = 0; w < width; w++) words[count * width + w] = source[row * width + w]!;
      draws[count] = draw;
      count += Number(draw > 1);
      weight += weightOfDraw[draw]!;
      sum += weightOfDraw[draw]! * (draw & 1);
    }
    return { count, sum, weight };
  }

  /** Adds a run of rows to the histogram of these features. */
  count(start: number, end: number, features: Uint32Array, histogram: Float64Array): void {
    const { bins, draws, weightOfDraw } = this;
    const { stride } = this.matrix;
    for (let row = start; row < end; row++) {
      const draw = draws[row]!;
      const weight = weightOfDraw[draw]!;
      const sum = weight * (draw & 1);
      for (let k = 0; k < features.length; k++) {
        const at = k * FEATURE_SIZE + 2 * bins[row * stride + features[k]!]!;
        histogram[at]! += sum;
        histogram[at + 1]! += weight;
      }
    }
  }

  /** Moves the rows that go left to the front of the run, as in quicksort, and returns where the others start. */
  split(start: number, end: number, test: Test): number {
    const { bins, words, draws } = this;
    const { stride } = this.matrix;
    const [goesLeft, { feature }, width] = [markLeft(test), test, stride >> 2];
    for (let low = start, high = end - 1; ; low++, high--) {
      while (low <= high && goesLeft[bins[low * stride + feature]!] === 1) low++;
      while (low < high && goesLeft[bins[high * stride + feature]!] === 0) high--;
      if (low >= high) return low;
      for (let w = 0; w < width; w++) {
        const word = words[low * width + w]!;
        words[low * width + w] = words[high * width + w]!;
        words[high * width + w] = word;
      }
      const draw = draws[low]!;
      draws[low] = draws[high]!;
      draws[high] = draw;
    }
  }
}
