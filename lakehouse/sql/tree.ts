// Tokens nested by their brackets. That is all the structure that finding tables and bridging dialects need.
import { AssayError } from "../error.js";
import { type TokenKind, tokenize } from "./tokenize.js";

export type Node = Leaf | Group;

export interface Leaf {
  kind: Exclude<TokenKind, "space" | "comment" | "unclosed">;
  text: string;
  /** What it is matched by: a word in capitals, or a symbol. Other leaves have none. */
  key: string;
  /** The spaces and comments in front of it. */
  before: string;
}

export interface Group {
  kind: "group";
  key: "(" | "[" | "{";
  children: Node[];
  before: string;
}

const closers = { "(": ")", "[": "]", "{": "}" };
const MAX_DEPTH = 400;

export function parse(sql: string): Node[] {
  const root: Node[] = [];
  const open: { group: Group; offset: number }[] = [];
  const fail = (problem: string, offset: number) => {
    const lines = sql.slice(0, offset).split("\n");
    const place = `line ${lines.length}, column ${(lines.at(-1) ?? "").length + 1}`;
    return new AssayError(`The SQL has ${problem} at ${place}.`, { details: { sql } });
  };
  let before = "";
  for (const { kind, text, offset } of tokenize(sql)) {
    if (kind === "unclosed") throw fail("a quote or comment that is never closed", offset);
    if (kind === "space" || kind === "comment") {
      before += text;
      continue;
    }
    const parent = open.at(-1)?.group;
    const siblings = parent?.children ?? root;
    if (text === "(" || text === "[" || text === "{") {
      const group: Group = { kind: "group", key: text, children: [], before };
      siblings.push(group);
      if (open.push({ group, offset }) > MAX_DEPTH) throw fail(`brackets over ${MAX_DEPTH} deep`, offset);
    } else if (text === ")" || text === "]" || text === "}") {
      if (!parent || closers[parent.key] !== text) throw fail(`an unmatched "${text}"`, offset);
      open.pop();
    } else {
      // After a dot, even `from` is a name.
      const keyed = kind === "symbol" || (kind === "word" && siblings.at(-1)?.key !== ".");
      siblings.push({ kind, text, key: keyed ? text.toUpperCase() : "", before });
    }
    before = "";
  }
  const unclosed = open.at(-1);
  if (unclosed) throw fail(`a "${unclosed.group.key}" that is never closed`, unclosed.offset);
  return root;
}

/** The text of the nodes. `replace` may give other text for a node, at any depth. */
export function print(nodes: Node[], replace?: (node: Node) => string | undefined): string {
  let text = "";
  for (const node of nodes) {
    if (node !== nodes[0] || node.before.includes("/*+")) text += node.before;
    text +=
      replace?.(node) ??
      (node.kind === "group" ? node.key + print(node.children, replace) + closers[node.key] : node.text);
  }
  return text;
}

export function split(nodes: Node[], separator = ","): Node[][] {
  const parts: Node[][] = nodes.length > 0 ? [[]] : [];
  for (const node of nodes) {
    if (node.key === separator) parts.push([]);
    else parts.at(-1)?.push(node);
  }
  return parts;
}

/** What is inside, if the node is a pair of parentheses. */
export function maybeInside(node: Node | undefined): Node[] | undefined {
  return node?.kind === "group" && node.key === "(" ? node.children : undefined;
}

/** The name that a bare or backticked word stands for. */
export function maybeName(node: Node | undefined): string | undefined {
  if (node?.kind === "word") return node.text;
  return node?.kind === "identifier" ? node.text.slice(1, -1).replaceAll("``", "`") : undefined;
}

export function keySet(keys: string): ReadonlySet<string> {
  return new Set(keys.trim().split(/\s+/));
}
