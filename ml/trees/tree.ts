import { MAX_BINS } from "../preprocess.js";
import type { Matrix } from "./matrix.js";

/** A decision tree over bins. Node 0 is the root, and a node's children come after it. */
export interface Tree {
  /**
   * Four numbers a node: `feature` (`LEAF` for none), `left` (the right child is the next node), `from` and `to`.
   * A row goes left when its bin is from `from` to `to`. Where `from` is `IN_SET`, it goes left when its bin is
   * in the set of bits that starts at `sets[to]`.
   */
  nodes: Int32Array;
  sets: Int32Array;
  /** What each leaf gives. */
  values: Float64Array;
  /** How much training data reached each node. */
  covers: Float64Array;
}

export const NODE_SIZE = 4;
export const LEAF = -1;
export const IN_SET = -1;
export const SET_WORDS = MAX_BINS / 32;

/** The bins of one feature that go left. */
export type Test = { feature: number } & ({ from: number; to: number } | { bins: number[] });

export class TreeBuilder {
  private readonly nodes = [LEAF, 0, 0, 0];
  private readonly sets: number[] = [];
  private readonly values = [0];
  private readonly covers = [0];

  /** Gives the node two children, and returns the left one. */
  split(node: number, test: Test): number {
    const left = this.values.length;
    const [from, to] = "bins" in test ? [IN_SET, this.addSet(test.bins)] : [test.from, test.to];
    [test.feature, left, from, to].forEach((part, i) => (this.nodes[node * NODE_SIZE + i] = part));
    this.nodes.push(LEAF, 0, 0, 0, LEAF, 0, 0, 0);
    this.values.push(0, 0);
    this.covers.push(0, 0);
    return left;
  }

  setLeaf(node: number, value: number, cover: number): void {
    this.values[node] = value;
    this.covers[node] = cover;
  }

  build(): Tree {
    const { nodes, covers } = this;
    for (let node = covers.length - 1; node >= 0; node--) {
      const left = nodes[node * NODE_SIZE + 1]!;
      if (nodes[node * NODE_SIZE] !== LEAF) covers[node] = covers[left]! + covers[left + 1]!;
    }
    return {
      nodes: new Int32Array(nodes),
      sets: new Int32Array(this.sets),
      values: new Float64Array(this.values),
      covers: new Float64Array(covers),
    };
  }

  private addSet(bins: number[]): number {
    const words = new Int32Array(SET_WORDS);
    for (const bin of bins) words[bin >> 5]! |= 1 << bin;
    return this.sets.push(...words) - SET_WORDS;
  }
}

/** The child that a row goes to. The row's bins start at `offset`. */
export function descend(
  nodes: Int32Array,
  sets: Int32Array,
  node: number,
  bins: Uint8Array,
  offset: number,
): number {
  const at = node * NODE_SIZE;
  const bin = bins[offset + nodes[at]!]!;
  const from = nodes[at + 2]!;
  const to = nodes[at + 3]!;
  const goesRight =
    from === IN_SET ? ~(sets[to + (bin >> 5)]! >>> bin) & 1 : ((bin - from) | (to - bin)) >>> 31;
  return nodes[at + 1]! + goesRight;
}

/** Adds the value of each row's leaf to its sum. */
export function addLeaves(
  tree: Tree,
  { bins, stride }: Matrix,
  sums: Float64Array,
  start: number,
  end: number,
): void {
  const { nodes, sets, values } = tree;
  for (let row = start; row < end; row++) {
    let node = 0;
    while (nodes[node * NODE_SIZE] !== LEAF) node = descend(nodes, sets, node, bins, row * stride);
    sums[row]! += values[node]!;
  }
}
