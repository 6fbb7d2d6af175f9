import { keySet, maybeInside, type Node, split } from "../sql/tree.js";
import { findStreams, type Stream } from "./streams.js";

/** Words that make a row of the result depend on other rows of the stream. */
const acrossRows = keySet("WITH GROUP HAVING LIMIT OFFSET INTERSECT MINUS PIVOT TABLESAMPLE RIGHT FULL");

/**
 * Whether the result for old and new rows together is the result for the old ones plus that for the new. A wrong
 * "no" only costs a rebuild, so it is "yes" only for plain cases: each branch of a UNION ALL starts from one
 * stream, and at most filters it, computes columns and joins it to tables.
 */
export function isRowWise(query: Node[], streams: Stream[]): boolean {
  if (query.some((node, i) => node.key === "UNION" && query[i + 1]?.key !== "ALL")) return false;
  return split(query, "UNION").every((branch) => {
    if (branch.some((node, i) => mixesRows(node, branch[i - 1], branch[i + 1]))) return false;
    const at = branch.findIndex((node, i) => node.key === "FROM" && branch[i - 1]?.key !== "DISTINCT") + 1;
    const inner = maybeInside(branch[at]);
    if (inner) return isRowWise(inner, streams) && findStreams(inner).length === findStreams(branch).length;
    return findStreams(branch).length === 1 && streams.some(({ nodes }) => nodes[0] === branch[at]);
  });
}

function mixesRows(node: Node, before: Node | undefined, after: Node | undefined): boolean {
  if (node.kind === "group") return hasWindow(node.children);
  if (node.key === "DISTINCT") return after?.key !== "FROM";
  if (node.key === "EXCEPT") return before?.key !== "*";
  if (node.key === "RIGHT") return after?.key !== "(";
  return node.key === "OVER" || acrossRows.has(node.key);
}

function hasWindow(nodes: Node[]): boolean {
  return nodes.some((node) => node.key === "OVER" || (node.kind === "group" && hasWindow(node.children)));
}
