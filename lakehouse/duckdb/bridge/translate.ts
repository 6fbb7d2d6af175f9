import { stringValue } from "../../sql/tokenize.js";
import { maybeName, type Node, parse, print } from "../../sql/tree.js";
import { nativeIdentifier, nativeString } from "../quote.js";

export function translate(sql: string, relations: ReadonlyMap<string, string>): string {
  const nodes = parse(sql);
  const replace = (node: Node) => {
    if (node.kind === "string") return nativeString(stringValue(node.text));
    if (node.kind === "identifier") return nativeIdentifier(maybeName(node) ?? "");
    if (node.key === "<=>") return " IS NOT DISTINCT FROM ";
    return undefined;
  };
  return print(nodes, replace).replace(
    /(__assay_\d+)\(\)/g,
    (_, name: string) => `(${relations.get(name) ?? ""})`,
  );
}
