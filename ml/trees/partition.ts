import type { Matrix } from "./matrix.js";
import { markLeft, type Test } from "./tree.js";

/** Row numbers, kept so that each node's rows are one run of them, in rising order. */
export class Partition {
  readonly rows: Int32Array;
  private readonly spare: Int32Array;

  constructor(
    private readonly matrix: Matrix,
    capacity: number,
  ) {
    this.rows = new Int32Array(capacity);
    this.spare = new Int32Array(capacity);
  }

  /** Moves the rows that go left to the front of the run, and returns where the others start. */
  split(start: number, end: number, test: Test): number {
    const { rows, spare } = this;
    const goesLeft = markLeft(test);
    const bins = this.matrix.columns[test.feature]!;

    let left = start;
    let right = 0;
    for (let i = start; i < end; i++) {
      // Writing to both sides costs less than a branch that is taken half the time.
      const row = rows[i]!;
      const isLeft = goesLeft[bins[row]!]!;
      rows[left] = spare[right] = row;
      left += isLeft;
      right += 1 - isLeft;
    }
    for (let i = 0; i < right; i++) rows[left + i] = spare[i]!;
    return left;
  }
}
