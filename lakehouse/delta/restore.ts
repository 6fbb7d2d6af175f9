import { existsSync } from "node:fs";
import { AssayError } from "../error.js";
import type { Changed } from "../tables/changes.js";
import { type Add, fileKey } from "./actions.js";
import { commit } from "./commit.js";
import { restoreFacts } from "./facts.js";
import { checkWritable, protocolFor } from "./protocol.js";
import { countRows, type Snapshot } from "./snapshot.js";
import { findCondemned, pathsOf } from "./vacuum.js";

/** Commits a new version with the files, the definition and the record of loaded data that a past one had. */
export async function restoreTable(
  current: Snapshot,
  past: Snapshot,
): Promise<{ changed: Changed; restored: number; removed: number }> {
  const { table } = current;
  const protocol = protocolFor(past.metadata, current.protocol);
  checkWritable(table, current.protocol, current.metadata);
  checkWritable(table, protocol, past.metadata);
  const add = without(past.files, current.files);
  const remove = without(current.files, past.files);
  const isCondemned = findCondemned(current);
  const gone = add
    .flatMap((file) => pathsOf(table, file))
    .find((path) => isCondemned(path) || !existsSync(path));
  if (gone)
    throw new AssayError(
      `${table.name} cannot be restored to version ${past.version}: VACUUM has removed ${gone}.`,
    );

  const target = {
    table,
    snapshot: current,
    metadata: past.metadata,
    protocol,
    txn: await restoreFacts(current, past),
  };
  const version = await commit(target, {
    operation: "RESTORE",
    parameters: { version: String(past.version) },
    metrics: { numRestoredFiles: add.length, numRemovedFiles: remove.length },
    add,
    remove,
    reads: () => true,
  });
  const changed = { version, inserted: countRows(add) ?? 0, updated: 0, deleted: countRows(remove) ?? 0 };
  return { changed, restored: add.length, removed: remove.length };
}

function without(files: Add[], others: Add[]): Add[] {
  const keys = new Set(others.map(fileKey));
  return files.filter((file) => !keys.has(fileKey(file)));
}
