// Exact Shapley values of a tree, where an unknown feature sends a row down both branches in proportion to the
// training rows that went each way: Lundberg, Erion and Lee, "Consistent Individualized Feature Attribution for
// Tree Ensembles" (2018).
import { descend, LEAF, NODE_SIZE, type Tree } from "./tree.js";

/** The share of the row that a feature's tests let through to here, when the feature is known and when it is not. */
interface Passage {
  known: number;
  unknown: number;
}

/** Adds each feature's part in this row's value to `effects`, and returns the tree's mean value. */
export function addShapleyValues(tree: Tree, bins: Uint8Array, effects: Float64Array): number {
  const { nodes, values, covers } = tree;
  const path = new Map<number, Passage>();
  let mean = 0;

  function visit(node: number): void {
    const [feature, left] = [nodes[node * NODE_SIZE]!, nodes[node * NODE_SIZE + 1]!];
    if (feature === LEAF) {
      mean += (values[node]! * covers[node]!) / covers[0]!;
      shareOut(values[node]!, path, effects);
      return;
    }
    const taken = descend(tree, node, bins);
    const before = path.get(feature);
    for (const child of [left, left + 1]) {
      const known = child === taken ? (before?.known ?? 1) : 0;
      path.set(feature, { known, unknown: ((before?.unknown ?? 1) * covers[child]!) / covers[node]! });
      visit(child);
    }
    if (before) path.set(feature, before);
    else path.delete(feature);
  }

  visit(0);
  return mean;
}

/**
 * The coefficient of x^k in the product of (unknown + known x) over the other features is the share that reaches
 * the leaf, added over every way of knowing k of them. Shapley gives each such way the weight k! (n-1-k)! / n!.
 */
function shareOut(value: number, path: Map<number, Passage>, effects: Float64Array): void {
  if (value === 0) return;
  const n = path.size;
  const product = new Float64Array(n + 1);
  product[0] = 1;
  for (const { known, unknown } of path.values()) {
    for (let k = n; k > 0; k--) product[k] = product[k]! * unknown + product[k - 1]! * known;
    product[0] *= unknown;
  }
  for (const [feature, { known, unknown }] of path) {
    // Divides this feature's own factor out of the product, from the highest power down.
    let [total, coefficient, weight] = [0, 0, 1 / n];
    for (let k = n - 1; k >= 0; k--) {
      coefficient = known === 0 ? product[k]! / unknown : product[k + 1]! - coefficient * unknown;
      total += coefficient * weight;
      weight *= (n - k) / k;
    }
    effects[feature]! += value * (known - unknown) * total;
  }
}
