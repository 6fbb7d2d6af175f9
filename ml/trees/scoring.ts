import { type Lane, rowsOfLane } from "./lanes.js";
import { IN_SET, LEAF, NODE_SIZE, type Tree } from "./tree.js";

export interface ScoringJob {
  kind: "scoring";
  /** The bins of each feature. */
  columns: Uint8Array[];
  trees: Tree[];
  /** The values of each row's leaves are added to this. */
  sums: Float64Array;
}

/** Rows that go through each tree together: enough to share the cost of a node, and few enough for the cache. */
const BLOCK_ROWS = 32_768;

/** Sorts a block of rows into leaves, node by node. A row on its own would look each node up again. */
export function* addLeaves({ columns, trees, sums }: ScoringJob, lane: Lane): Generator<undefined> {
  const [first, last] = rowsOfLane(sums.length, lane);
  const size = Math.min(BLOCK_ROWS, last - first);

  /** The rows are `rows[start]` up to `rows[end]`. The children find theirs in the same part of `spare`. */
  function pour(
    tree: Tree,
    node: number,
    rows: Int32Array,
    spare: Int32Array,
    start: number,
    end: number,
  ): void {
    const { nodes, sets, values } = tree;
    const at = node * NODE_SIZE;
    if (nodes[at] === LEAF) {
      const value = values[node]!;
      for (let i = start; i < end; i++) sums[rows[i]!]! += value;
      return;
    }
    const bins = columns[nodes[at]!]!;
    const from = nodes[at + 2]!;
    const to = nodes[at + 3]!;
    let low = start;
    let high = end - 1;
    for (let i = start; i < end; i++) {
      const row = rows[i]!;
      const bin = bins[row]!;
      // The test of `descend`, in arithmetic: the processor could not predict a branch.
      const goesRight =
        from === IN_SET ? ~(sets[to + (bin >> 5)]! >> bin) & 1 : ((bin - from) | (to - bin)) >>> 31;
      spare[low] = spare[high] = row;
      low += 1 - goesRight;
      high -= goesRight;
    }
    if (low > start) pour(tree, nodes[at + 1]!, spare, rows, start, low);
    if (low < end) pour(tree, nodes[at + 1]! + 1, spare, rows, low, end);
  }

  const [rows, spare] = [new Int32Array(size), new Int32Array(size)];
  for (let block = first; block < last; block += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, last - block);
    for (const tree of trees) {
      for (let i = 0; i < count; i++) rows[i] = block + i;
      pour(tree, 0, rows, spare, 0, count);
    }
    yield;
  }
}
