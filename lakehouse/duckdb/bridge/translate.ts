// Spark SQL in DuckDB's dialect, by rewriting tokens. docs/sql.md lists what still differs.
import { Cursor } from "../../sql/cursor.js";
import { type Node, parse } from "../../sql/tree.js";
import { maybeClause } from "./clauses.js";
import { maybeOperand } from "./operand.js";
import { applyOperators, type Part } from "./operators.js";

export interface Bridge {
  /** Native queries, by the names that stand for them. */
  relations: ReadonlyMap<string, string>;
  translate(nodes: Node[]): string;
}

export function translate(sql: string, relations: ReadonlyMap<string, string>): string {
  const bridge: Bridge = { relations, translate: (nodes) => translateNodes(nodes, bridge) };
  return bridge.translate(parse(sql));
}

function translateNodes(nodes: Node[], bridge: Bridge): string {
  const cursor = new Cursor(nodes);
  const parts: Part[] = [];
  while (!cursor.done) {
    const clause = maybeClause(cursor, bridge);
    const part =
      clause === undefined ? maybeOperand(cursor, bridge, parts.at(-1)) : { text: clause, key: "CLAUSE" };
    const node = part ? undefined : cursor.next();
    parts.push(part ?? { text: node && "text" in node ? node.text : "", key: node?.key });
  }
  return applyOperators(parts);
}
