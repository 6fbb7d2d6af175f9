// The shape of a function's translation, and what translations share.
import { AssayError } from "../../error.js";
import { stringValue } from "../../sql/tokenize.js";
import { maybeName, type Node } from "../../sql/tree.js";
import type { Bridge } from "./translate.js";

export interface Call {
  name: string;
  /** The arguments in DuckDB's dialect. */
  args: string[];
  /** The arguments as they were written. */
  nodes: Node[][];
  /** `DISTINCT `, or nothing. */
  distinct: string;
  ignoresNulls: boolean;
  /** The `FILTER` and `OVER` clauses, or nothing. */
  over: string;
  bridge: Bridge;
}

/**
 * How a function is written for DuckDB. In a template `$1` is the first argument, `$*` is all of them, and `$over`
 * is where an aggregate's clauses go. Of several templates, the one that names as many arguments as there are is used.
 */
export type Rewrite = string | string[] | ((call: Call) => string);

/** Keys may list several names. */
export type Rewrites = Record<string, Rewrite>;

export function maybeLambda([head, arrow, ...body]: Node[]):
  { parameters: string[]; body: Node[] } | undefined {
  if (!head || arrow?.key !== "->") return undefined;
  return {
    parameters: (head.kind === "group" ? head.children : [head]).flatMap((node) => maybeName(node) ?? []),
    body,
  };
}

export function fill(templates: string | string[], { name, args, distinct, over }: Call): string {
  const arity = (template: string) => Math.max(0, ...(template.match(/(?<=\$)\d/g) ?? []).map(Number));
  const template = [templates].flat().find((each) => each.includes("$*") || arity(each) === args.length);
  if (template === undefined) {
    const counts = [templates].flat().map(arity).join(" or ");
    throw new AssayError(
      `${name} takes ${counts} argument${counts === "1" ? "" : "s"}, but it was given ${args.length}.`,
    );
  }
  // A random argument would differ at each mention, so it is drawn once and passed in.
  const drawn = template.includes("$over")
    ? -1
    : args.findIndex((arg, i) => arg.includes("random()") && template.split(`$${i + 1}`).length > 2);
  const values = args.map((arg, i) => (i === drawn ? "__drawn" : arg));
  const words: Record<string, string> = { "*": values.join(", "), over, distinct };
  const sql = template.replace(
    /\$(\d|\*|over|distinct)/g,
    (_, slot: string) => words[slot] ?? values[Number(slot) - 1] ?? "",
  );
  return drawn < 0 ? sql : `list_transform([${args[drawn] ?? ""}], lambda __drawn: ${sql})[1]`;
}

export function maybeLiteral({ nodes }: Call, index: number): string | undefined {
  const [node, ...others] = nodes[index] ?? [];
  return node?.kind === "string" && others.length === 0 ? stringValue(node.text) : undefined;
}

/** An argument that the bridge must read for itself, such as a date pattern. */
export function literal(call: Call, index: number): string {
  const text = maybeLiteral(call, index);
  if (text === undefined)
    throw new AssayError(`Argument ${index + 1} of ${call.name} must be text in quotes.`);
  return text;
}
