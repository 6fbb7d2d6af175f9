// Functions that give rows or several columns. DuckDB's `unnest` does that in a SELECT list.
import { stringValue } from "../../sql/tokenize.js";
import { maybeInside, type Node, split } from "../../sql/tree.js";
import { nativeIdentifier, nativeString } from "../quote.js";
import type { Bridge } from "./translate.js";

/** The SELECT items that a generator's call stands for, if the nodes are one. */
export function maybeGenerator(nodes: Node[], aliases: string[], bridge: Bridge): string | undefined {
  const [, kind, outer] =
    /^(EXPLODE|POSEXPLODE|INLINE|STACK|JSON_TUPLE)(_OUTER)?$/.exec(nodes[0]?.key ?? "") ?? [];
  const inside = nodes.length === 2 ? maybeInside(nodes[1]) : undefined;
  if (!kind || !inside) return undefined;
  const parts = split(inside);
  const [first = "NULL", ...rest] = parts.map((part) => bridge.translate(part));
  const rows = (list: string) => (outer ? `CASE WHEN len(${list}) > 0 THEN ${list} ELSE [NULL] END` : list);
  const named = (columns: [string, string][]) =>
    columns.map(([name, sql], i) => `${sql} AS ${nativeIdentifier(aliases[i] ?? name)}`).join(", ");

  if (kind === "INLINE") return `unnest(${rows(first)}, max_depth := 2)`;
  if (kind === "JSON_TUPLE") {
    const keys = parts
      .slice(1)
      .map(([key]) =>
        nativeString(`$.${JSON.stringify(key?.kind === "string" ? stringValue(key.text) : "")}`),
      );
    return named(keys.map((key, i) => [`c${i}`, `TRY(json_extract_string(${first}, ${key}))`]));
  }
  if (kind === "STACK") {
    const width = Math.ceil(rest.length / Number(first));
    const column = (i: number) => rest.filter((_, at) => at % width === i).join(", ");
    return named(Array.from({ length: width }, (_, i) => [`col${i}`, `unnest([${column(i)}])`]));
  }
  const hasPosition = kind === "POSEXPLODE";
  // Only its two names, or a call that makes one, show that the argument is a map.
  const isMap =
    aliases.length === (hasPosition ? 3 : 2) || /^(MAP|STR_TO_MAP|MAP_FROM_\w+)$/.test(inside[0]?.key ?? "");
  const lists: [string, string][] = isMap
    ? [
        ["key", `map_keys(${first})`],
        ["value", `map_values(${first})`],
      ]
    : [["col", first]];
  if (hasPosition) lists.unshift(["pos", `CAST(range(len(${lists[0]?.[1] ?? first})) AS INTEGER[])`]);
  return named(lists.map(([name, list]) => [name, `unnest(${rows(list)})`]));
}
