import { AssayError } from "../error.js";
import { keySet, maybeInside, type Node, parse, split } from "./tree.js";

export function parseStatements(text: string): Node[][] {
  return split(parse(text), ";").filter((statement) => statement.length > 0);
}

const queryStarts = keySet("SELECT VALUES TABLE FROM");

/** Where a statement's own verb is, which is past its `WITH` clause if it has one. */
export function findVerb(nodes: Node[]): number {
  if (nodes[0]?.key !== "WITH") return 0;
  const body = nodes.findIndex(
    (node, i) => node.key === "(" && nodes[i + 1]?.key !== "AS" && nodes[i + 1]?.key !== ",",
  );
  return body + 1;
}

export function startsQuery(nodes: Node[]): boolean {
  const verb = nodes[findVerb(nodes)];
  const inside = maybeInside(verb);
  return inside ? startsQuery(inside) : queryStarts.has(verb?.key ?? "");
}

/** Whether the text is one statement that only reads, and so can stand inside `FROM (…)`. */
export function isQuery(text: string): boolean {
  try {
    const [first, ...others] = parseStatements(text);
    return first !== undefined && others.length === 0 && startsQuery(first);
  } catch (error) {
    if (error instanceof AssayError) return false;
    throw error;
  }
}

/** The nodes of a text that must be a query. */
export function parseQuery(text: string): Node[] {
  const [first, ...others] = parseStatements(text);
  if (first && others.length === 0 && startsQuery(first)) return first;
  throw new AssayError(`Expected one query, such as a SELECT, but got "${text.trim().slice(0, 60)}".`, {
    details: { sql: text },
  });
}
