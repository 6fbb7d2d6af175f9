import { Cursor } from "../../sql/cursor.js";
import { type Node, split } from "../../sql/tree.js";
import { readType } from "../../sql/types.js";
import { nativeIdentifier } from "../quote.js";
import { cast } from "./cast.js";
import { aggregates } from "./functions/aggregates.js";
import { collections } from "./functions/collections.js";
import { dates } from "./functions/dates.js";
import { json } from "./functions/json.js";
import { numbers } from "./functions/numbers.js";
import { strings } from "./functions/strings.js";
import { type Call, fill, maybeLambda } from "./rewrite.js";
import type { Bridge } from "./translate.js";

const rewrites = new Map(
  [aggregates, collections, dates, json, numbers, strings]
    .flatMap((group) => Object.entries(group))
    .flatMap(([names, rewrite]) => names.split(" ").map((name) => [name, rewrite] as const)),
);

/** Words that separate arguments in the standard's special forms, such as `substring(s FROM 2 FOR 3)`. */
const separators: Record<string, string[]> = {
  substring: ["FROM", "FOR"],
  substr: ["FROM", "FOR"],
  overlay: ["PLACING", "FROM", "FOR"],
  position: ["IN"],
  extract: ["FROM"],
};

/** Reads what follows a function's name. */
export function readCall(written: string, cursor: Cursor, bridge: Bridge): string {
  const name = written.toLowerCase();
  const inside = new Cursor(cursor.group());
  if (name === "cast" || name === "try_cast") {
    const value = bridge.translate(inside.until("AS"));
    inside.expect("AS");
    const type = readType(inside);
    inside.expectEnd();
    return cast(value, type, name === "cast" ? "CAST" : "TRY_CAST");
  }
  const rewrite = /^(SELECT|WITH)$/.test(inside.peek()?.key ?? "") ? undefined : rewrites.get(name);
  let ignoresNulls = cursor.take("IGNORE NULLS");
  cursor.take("RESPECT NULLS");
  const within = cursor.take("WITHIN GROUP") ? ` WITHIN GROUP (${bridge.translate(cursor.group())})` : "";
  const filter =
    cursor.sees("FILTER (") && cursor.take("FILTER") ? ` FILTER (${bridge.translate(cursor.group())})` : "";
  ignoresNulls ||= cursor.take("IGNORE NULLS");
  const over = within + filter + (cursor.take("OVER") ? ` OVER ${bridge.translate([cursor.next()])}` : "");
  if (!rewrite)
    return `${written}(${bridge.translate(inside.nodes)}${ignoresNulls ? " IGNORE NULLS" : ""})${over}`;

  const distinct = inside.take("DISTINCT") ? "DISTINCT " : "";
  const nodes = (separators[name] ?? []).reduce(
    (parts, word) => parts.flatMap((part) => split(part, word)),
    split(inside.nodes.slice(inside.position)),
  );
  let args: string[] | undefined;
  const call: Call = {
    name,
    nodes,
    distinct,
    ignoresNulls,
    over,
    bridge,
    get args() {
      return (args ??= nodes.map((each) => translateArgument(each, bridge)));
    },
  };
  return typeof rewrite === "function" ? rewrite(call) : fill(rewrite, call);
}

function translateArgument(nodes: Node[], bridge: Bridge): string {
  const lambda = maybeLambda(nodes);
  if (lambda)
    return `lambda ${lambda.parameters.map(nativeIdentifier).join(", ")}: ${bridge.translate(lambda.body)}`;
  const text = bridge.translate(nodes);
  return nodes.length > 1 && !text.endsWith("*") ? `(${text})` : text;
}
