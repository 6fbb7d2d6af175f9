import { FEATURE_SIZE } from "./best-split.js";
import { createBarrier, type Lane, meet } from "./lanes.js";
import type { Matrix } from "./matrix.js";

/** Where each lane leaves, for each node of the current tree, the histogram and the number of its own rows. */
export interface Board {
  nodes: number;
  histograms: Float64Array;
  counts: Int32Array;
  barrier: Int32Array;
}

export function createBoard({ stride }: Matrix, nodes: number, lanes: number): Board {
  return {
    nodes,
    histograms: new Float64Array(new SharedArrayBuffer(lanes * nodes * stride * FEATURE_SIZE * 8)),
    counts: new Int32Array(new SharedArrayBuffer(lanes * nodes * 4)),
    barrier: createBarrier(),
  };
}

/** One lane's view of the board. It writes its own histograms, and reads everyone's after `meet`. */
export class Histograms {
  private readonly size: number;
  private readonly words: Int32Array;
  private readonly merged: Float64Array;

  constructor(
    private readonly matrix: Matrix,
    private readonly board: Board,
    private readonly lane: Lane,
  ) {
    this.size = matrix.stride * FEATURE_SIZE;
    this.words = new Int32Array(matrix.bins.buffer);
    this.merged = new Float64Array(this.size);
  }

  /** `pairs` has a sum and a weight for each row of the lane, which starts at `firstRow`. */
  count(node: number, rows: Int32Array, pairs: Float32Array, firstRow: number): void {
    this.board.counts[this.slot(node)] = rows.length;
    accumulate(this.of(node).fill(0), this.words, this.matrix.stride >> 2, rows, pairs, firstRow);
  }

  /** A node's histogram is its parent's less its sibling's, so only the smaller child's rows are ever read. */
  subtract(node: number, parent: number, sibling: number): void {
    const { counts } = this.board;
    counts[this.slot(node)] = counts[this.slot(parent)]! - counts[this.slot(sibling)]!;
    this.combine(this.of(node), this.of(parent), this.of(sibling), -1);
  }

  meet(): void {
    meet(this.board.barrier, this.lane);
  }

  /** The node over all the lanes. The histogram is good until the next call. */
  merge(node: number): { histogram: Float64Array; rows: number } {
    let [histogram, rows] = [this.of(node, 0), this.board.counts[this.slot(node, 0)]!];
    for (let lane = 1; lane < this.lane.count; lane++) {
      histogram = this.combine(this.merged, histogram, this.of(node, lane), 1);
      rows += this.board.counts[this.slot(node, lane)]!;
    }
    return { histogram, rows };
  }

  private combine(result: Float64Array, a: Float64Array, b: Float64Array, sign: number): Float64Array {
    this.matrix.features.forEach(({ bins }, feature) => {
      const start = feature * FEATURE_SIZE;
      for (let i = start; i < start + 2 * bins; i++) result[i] = a[i]! + sign * b[i]!;
    });
    return result;
  }

  private slot(node: number, lane = this.lane.index): number {
    return lane * this.board.nodes + node;
  }

  private of(node: number, lane = this.lane.index): Float64Array {
    const start = this.slot(node, lane) * this.size;
    return this.board.histograms.subarray(start, start + this.size);
  }
}

/** Most of boosting's time is spent here. Each word holds the bins of four features, the first in its low byte. */
function accumulate(
  histogram: Float64Array,
  words: Int32Array,
  wordsPerRow: number,
  rows: Int32Array,
  pairs: Float32Array,
  firstRow: number,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const sum = pairs[2 * (row - firstRow)]!;
    const weight = pairs[2 * (row - firstRow) + 1]!;
    const first = row * wordsPerRow;
    for (let w = 0; w < wordsPerRow; w++) {
      const word = words[(first + w) | 0]!;
      const a = (w << 11) | ((word << 1) & 0x1fe);
      const b = (w << 11) | 0x200 | ((word >> 7) & 0x1fe);
      const c = (w << 11) | 0x400 | ((word >> 15) & 0x1fe);
      const d = (w << 11) | 0x600 | ((word >> 23) & 0x1fe);
      histogram[a]! += sum;
      histogram[a | 1]! += weight;
      histogram[b]! += sum;
      histogram[b | 1]! += weight;
      histogram[c]! += sum;
      histogram[c | 1]! += weight;
      histogram[d]! += sum;
      histogram[d | 1]! += weight;
    }
  }
}
