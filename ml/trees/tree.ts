import { MAX_BINS } from "../preprocess.js";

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

const marks = new Uint8Array(MAX_BINS);

/** 1 for each bin that goes left. The array is good until the next call. */
export function markLeft(test: Test): Uint8Array {
  marks.fill(0);
  if ("bins" in test) for (const bin of test.bins) marks[bin] = 1;
  else marks.fill(1, test.from, test.to + 1);
  return marks;
}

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

/** The child that a row with these bins goes to. */
export function descend({ nodes, sets }: Tree, node: number, bins: Uint8Array): number {
  const at = node * NODE_SIZE;
  const [bin, left, from, to] = [bins[nodes[at]!]!, nodes[at + 1]!, nodes[at + 2]!, nodes[at + 3]!];
  const goesLeft = from === IN_SET ? ((sets[to + (bin >> 5)]! >> bin) & 1) === 1 : from <= bin && bin <= to;
  return goesLeft ? left : left + 1;
}
