import type { TableWritten } from "../activity.js";
import { ConflictError, retryConflicts } from "../delta/commit.js";
import { readFacts } from "../delta/facts.js";
import { maybeSnapshot } from "../delta/snapshot.js";
import { AssayError } from "../error.js";
import { checkChoices, type Choices } from "../files/check-options.js";
import { Load } from "../files/load.js";
import type { Session, WriteOptions } from "../session.js";
import type { StatementOptions } from "../tables/write.js";
import { saveCarefully } from "./careful.js";
import type { Expectation } from "./expectation.js";
import { maybeSaveHastily } from "./hasty.js";
import { checkExpectations } from "./judge.js";

export interface SaveOptions extends Omit<WriteOptions, "facts" | "report" | "audit" | "silent"> {
  expectations?: Expectation[];
}

/** What a live table's statement adds to the options. */
export type Declared = Pick<StatementOptions, "facts" | "columns">;

const choices: Choices<SaveOptions> = {
  mode: "any",
  mergeKeys: "any",
  mergeSchema: "any",
  overwriteSchema: "any",
  replaceWhere: "any",
  partitionBy: "any",
  comment: "any",
  properties: "any",
  tags: "any",
  expectations: "any",
};

/** Writes a table, holds its rows to their expectations, and quarantines what is broken or dropped. */
export async function saveTable(
  session: Session,
  query: string,
  name: string,
  saveOptions: SaveOptions = {},
  declared: Declared = {},
): Promise<TableWritten> {
  checkChoices(saveOptions, choices);
  const { expectations = [], ...options } = { ...saveOptions, ...declared };
  checkExpectations(expectations);
  const table = session.table(name);
  const replaces = (options.mode ?? "overwrite") === "overwrite" && options.replaceWhere === undefined;
  const save = async () => {
    const snapshot = await maybeSnapshot(table);
    const { sequence, entries } = readFacts(snapshot);
    const load = new Load(session, replaces ? [] : entries);
    const attempt = {
      session,
      query,
      name,
      table,
      snapshot,
      load,
      options,
      expectations,
      replaces,
      sequence,
    };
    const written = await load
      .during(async () => (await maybeSaveHastily(attempt)) ?? saveCarefully(attempt))
      .catch((error: unknown) => {
        // Only an append can be planned again without undoing what the other writer did.
        const isFinal = error instanceof ConflictError && options.mode !== "append";
        throw isFinal ? new AssayError(error.message, { cause: error }) : error;
      });
    await load.archive();
    return written;
  };
  return retryConflicts(save);
}
