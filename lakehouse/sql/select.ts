// The items of a SELECT list, and the names of the columns that they give.
import { maybeName, keySet, type Node, print, split } from "./tree.js";
import { stringValue } from "./tokenize.js";

export interface SelectItem {
  expression: Node[];
  /** The names that it is given. Only a generator such as `posexplode` has several. */
  aliases: string[];
}

/** Words after which an operand must follow, so that a name there is no alias. */
const operators = keySet(`
  AND OR NOT IS IN LIKE ILIKE RLIKE REGEXP BETWEEN ESCAPE DIV CASE WHEN THEN ELSE DISTINCT FROM OVER INTERVAL COLLATE TO`);
const finalWords = keySet("END NULL TRUE FALSE UNKNOWN NULLS");

export const intervalUnit = /^(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|SECOND|MILLISECOND|MICROSECOND)S?$/;

/** Where the list that starts at `start` ends. */
export function findListEnd(nodes: Node[], start: number): number {
  const ends = /^(FROM|WHERE|HAVING|QUALIFY|LIMIT|UNION|INTERSECT|EXCEPT|MINUS)$/;
  for (let i = start; i < nodes.length; i++) {
    const [before = "", key = "", after = ""] = [-1, 0, 1].map((step) => nodes[i + step]?.key);
    if (
      before === "AS" ||
      (key === "FROM" && before === "DISTINCT") ||
      (key === "EXCEPT" && before === "*" && after === "(")
    )
      continue;
    if (
      ends.test(key) ||
      (after === "BY" && /^(GROUP|ORDER|SORT)$/.test(key)) ||
      (key === "LATERAL" && after === "VIEW")
    )
      return i;
  }
  return nodes.length;
}

export function readItems(nodes: Node[]): SelectItem[] {
  return splitItems(nodes).map(readItem);
}

/** Splits at commas, but for those inside a type, as in `x::map<string, int>`. */
function splitItems(nodes: Node[]): Node[][] {
  const items: Node[][] = [];
  let depth = 0;
  for (const part of split(nodes)) {
    if (depth > 0) items.at(-1)?.push({ kind: "symbol", text: ",", key: ",", before: "" }, ...part);
    else items.push(part);
    part.forEach(({ key }, i) => {
      if (
        key === "<" &&
        (depth > 0 || part[i - 2]?.key === "::") &&
        /^(MAP|STRUCT|ARRAY)$/.test(part[i - 1]?.key ?? "")
      )
        depth++;
      else if (depth > 0 && /^>+$/.test(key)) depth -= key.length;
    });
  }
  return items;
}

export function readItem(nodes: Node[]): SelectItem {
  const [previous, last] = [nodes.at(-2), nodes.at(-1)];
  if (!previous || !last) return { expression: nodes, aliases: [] };
  if (previous.key === "AS") {
    const names = last.kind === "group" ? split(last.children).map(([name]) => name) : [last];
    const aliases = names.map(
      (name) => maybeName(name) ?? (name?.kind === "string" ? stringValue(name.text) : ""),
    );
    return { expression: nodes.slice(0, -2), aliases };
  }
  const name = maybeName(last);
  const endsOperand = previous.kind !== "symbol" && !operators.has(previous.key);
  const isFreeEnd = last.key === "END" && !nodes.some(({ key }) => key === "CASE");
  const isUnit =
    intervalUnit.test(last.key) &&
    !intervalUnit.test(previous.key) &&
    nodes.slice(-6).some(({ key }) => key === "INTERVAL");
  return name !== undefined && endsOperand && (!finalWords.has(last.key) || isFreeEnd) && !isUnit
    ? { expression: nodes.slice(0, -1), aliases: [name] }
    : { expression: nodes, aliases: [] };
}

/** The parts of a dotted name, if the nodes are nothing else. */
export function maybePath(nodes: Node[]): string[] | undefined {
  const parts = split(nodes, ".").flatMap((part) => (part.length === 1 ? (maybeName(part[0]) ?? []) : []));
  const isLiteral = /^(NULL|TRUE|FALSE|CURRENT_DATE|CURRENT_TIMESTAMP)$/.test(nodes[0]?.key ?? "");
  return parts.length * 2 - 1 === nodes.length && !isLiteral ? parts : undefined;
}

export function isStar(nodes: Node[]): boolean {
  return nodes.some((node, i) => node.key === "*" && (i === 0 || nodes[i - 1]?.key === "."));
}

/** The name of an item without an alias. Spark prints its own parse tree, and this is the same for plain cases. */
export function defaultName(expression: Node[]): string {
  const [first, second] = expression;
  if (first?.kind === "string" && !second) return stringValue(first.text);
  if (expression.length === 2 && /^(TRY_)?CAST$/.test(first?.key ?? "") && second?.kind === "group") {
    const name = maybePath(
      second.children.slice(
        0,
        second.children.findIndex(({ key }) => key === "AS"),
      ),
    )?.at(-1);
    if (name !== undefined) return name;
  }
  const text = print(expression).trim().replace(/\s+/g, " ");
  return (
    maybePath(expression)?.at(-1) ??
    text.replace(/^count\(\*\)$/i, "count(1)").replace(/^\w+(?=\()/, (name) => name.toLowerCase())
  );
}
