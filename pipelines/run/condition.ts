import { AssayError } from "../../lakehouse/error.js";
import type { ConditionAction } from "../bundle/model.js";
import { resolveText } from "../plan/references.js";
import type { ActionResult, AttemptContext } from "./context.js";

export function runCondition(
  { op, left, right }: ConditionAction,
  { scope, begin }: AttemptContext,
): ActionResult {
  begin();
  return { outcome: holds(op, resolveText(left, scope), resolveText(right, scope)) ? "true" : "false" };
}

export function holds(op: ConditionAction["op"], left: string, right: string): boolean {
  if (op === "EQUAL_TO" || op === "NOT_EQUAL") return (left === right) === (op === "EQUAL_TO");
  const [a, b] = [toNumber(left, op), toNumber(right, op)];
  return { GREATER_THAN: a > b, GREATER_THAN_OR_EQUAL: a >= b, LESS_THAN: a < b, LESS_THAN_OR_EQUAL: a <= b }[
    op
  ];
}

/** Whole numbers are compared exactly, however long they are. */
function toNumber(text: string, op: string): number | bigint {
  if (/^\s*[-+]?\d+\s*$/.test(text)) return BigInt(text);
  if (/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text)) return Number(text);
  throw new AssayError(`${op} compares numbers, and ${JSON.stringify(text)} is not one.`);
}
