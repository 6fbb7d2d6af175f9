import type { Session } from "../../lakehouse/session.js";
import type { ShownResult } from "../api/host.js";

/** Up to this many rows, a copy costs less than finding out whether one is needed. */
const SMALL_RESULT = 50_000;
const WORKS_OR_VARIES =
  /\b(group|join|distinct|over|order|union|intersect|rand|random|uuid|limit|tablesample|exists|in)\b/i;

const copies = new WeakMap<ShownResult, ShownResult>();

/**
 * The result over a copy of its rows, made on first use. A query that groups or joins may give its rows in
 * another order each time, and pages of it would then overlap. A large plain scan is read where it lies.
 */
export async function stabilize(session: Session, result: ShownResult): Promise<ShownResult> {
  if (result.totalRows > SMALL_RESULT && !WORKS_OR_VARIES.test(result.source)) return result;
  const copy = copies.get(result) ?? { ...result, query: await session.materialize(result.query) };
  copies.set(result, copy);
  return copy;
}
