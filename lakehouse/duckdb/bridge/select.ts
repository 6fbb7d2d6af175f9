import { AssayError } from "../../error.js";
import { sameName } from "../../names.js";
import { Cursor } from "../../sql/cursor.js";
import { clauseStarts } from "../../sql/references.js";
import { defaultName, findListEnd, isStar, maybePath, readItems, type SelectItem } from "../../sql/select.js";
import { maybeName, type Node, split } from "../../sql/tree.js";
import { nativeIdentifier } from "../quote.js";
import { maybeGenerator } from "./generators.js";
import type { Bridge } from "./translate.js";

/** Reads `SELECT` and its list. Every item is given a name, or DuckDB would name it after its translation. */
export function readSelect(cursor: Cursor, bridge: Bridge): string {
  cursor.next();
  const quantifier = cursor.take("DISTINCT") ? "DISTINCT " : "";
  cursor.take("ALL");
  const end = findListEnd(cursor.nodes, cursor.position);
  const items = readItems(cursor.nodes.slice(cursor.position, end));
  cursor.position = end;
  const from = cursor.sees("FROM") ? new Cursor(cursor.nodes, end).until(...clauseStarts) : [];
  return `SELECT ${quantifier}${items.map((item) => translateItem(item, from, bridge)).join(", ")}`;
}

/** The columns that `USING` joins put first in `*` on Spark. DuckDB leaves them where they are. */
function findJoinKeys(from: Node[], relation: Node[]): string[] {
  const lists = from.flatMap((node, i) =>
    from[i - 1]?.key === "USING" && node.key === "(" ? [new Cursor([node]).names()] : [],
  );
  const name = maybeName(relation[0]) ?? "";
  // Only the two sides of a lone join are sure to have its keys.
  const isSide =
    lists.length === 1 &&
    relation.length === 2 &&
    from.some((node) => sameName(maybeName(node) ?? ".", name));
  if (relation.length > 0 && !isSide) return [];
  // In another relation the same name could be another column.
  if (lists.length < from.filter(({ key }) => key === "JOIN" || key === ",").length) return [];
  return lists
    .reverse()
    .flat()
    .filter((name, i, all) => all.findIndex((each) => sameName(each, name)) === i);
}

function translateStar(expression: Node[], from: Node[], bridge: Bridge): string {
  const [star = [], except] = split(expression, "EXCEPT");
  const excluded = except ? new Cursor(except).list((item) => item.path()) : [];
  const isExcluded = (key: string) => excluded.some((path) => sameName(path.at(-1) ?? "", key));
  const relation = star.slice(0, -1);
  const first = findJoinKeys(from, relation)
    .filter((key) => !isExcluded(key))
    .map(nativeIdentifier);
  const qualifier = relation.length > 0 ? `${nativeIdentifier(maybeName(relation[0]) ?? "")}.` : "";
  const left = [...first, ...excluded.map((path) => path.map(nativeIdentifier).join("."))];
  return [
    ...first.map((key) => qualifier + key),
    bridge.translate(star) + (left.length > 0 ? ` EXCLUDE (${left.join(", ")})` : ""),
  ].join(", ");
}

function translateItem({ expression, aliases }: SelectItem, from: Node[], bridge: Bridge): string {
  if (expression.length === 0) throw new AssayError("SQL syntax error: a SELECT list has a comma too many.");
  if (isStar(expression)) return translateStar(expression, from, bridge);
  const generated = maybeGenerator(expression, aliases, bridge);
  if (generated !== undefined) return generated;
  const text = bridge.translate(expression);
  const [alias] = aliases;
  if (alias === undefined && maybePath(expression)) return text;
  return `${text} AS ${nativeIdentifier((alias ?? defaultName(expression)) || "''")}`;
}
