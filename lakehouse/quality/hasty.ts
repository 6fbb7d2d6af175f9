import type { TableWritten } from "../activity.js";
import { ConflictError } from "../delta/commit.js";
import { AssayError, messageOf } from "../error.js";
import { type Attempt, finish, isIdle } from "./attempt.js";
import { countWritten } from "./judge.js";
import { gatherRejects } from "./quarantine.js";

/**
 * Most writes have no row to drop. This one bets on that: it writes the rows in a single pass, counts violations
 * in the finished Parquet files, and commits only if the bet was right. Otherwise it gives nothing.
 */
export async function maybeSaveHastily(attempt: Attempt): Promise<TableWritten | undefined> {
  const { session, query, load, options, expectations, replaces } = attempt;
  if (options.mode === "merge" || (!replaces && expectations.some((each) => "unique" in each)))
    return undefined;
  const bet = { isLost: false };
  const audit = async (written: string) => {
    bet.isLost = true;
    const results = await countWritten(session, written, expectations);
    if (results.some(({ onViolation, failed }) => onViolation !== "warn" && failed > 0))
      throw new AssayError("A row must not be written.");
    bet.isLost = false;
    return results;
  };

  load.manner = "hasty";
  try {
    const columns = await session.describe(query);
    if (isIdle(attempt)) return undefined;
    const rejects = await gatherRejects(session, await load.rejects());
    return await finish(attempt, { query, columns, rejects, audit });
  } catch (error) {
    const isFinal =
      load.isCommitted || error instanceof ConflictError || messageOf(error).includes("was interrupted");
    // Any error may be a hasty read giving up. If it is not, the careful way meets it again.
    if (!isFinal && (bet.isLost || load.readsFiles)) return undefined;
    throw error;
  } finally {
    load.manner = "careful";
  }
}
