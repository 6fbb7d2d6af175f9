import { statSync } from "node:fs";
import type { Table } from "../catalog.js";
import { AssayError } from "../error.js";
import type { Add, CommitInfo } from "./actions.js";
import { listLog, logFile, readActions } from "./log.js";
import type { Snapshot } from "./snapshot.js";

export interface HistoryEntry extends CommitInfo {
  version: number;
  /** In milliseconds, and later than that of the version before. */
  timestamp: number;
}

/**
 * The commits still in the log, oldest first. Their times are those that they record, because copying a
 * table changes the times of its files.
 */
export function readHistory({ location }: Table): HistoryEntry[] {
  let previous = -Infinity;
  return [...listLog(location).commits]
    .sort((a, b) => a - b)
    .map((version) => {
      const file = logFile(location, version);
      const info = readActions(file).find((action) => action.commitInfo)?.commitInfo;
      const recorded = info?.inCommitTimestamp ?? info?.timestamp ?? Math.floor(statSync(file).mtimeMs);
      previous = Math.max(recorded, previous + 1);
      return { ...info, version, timestamp: previous };
    });
}

/** The version that was current at an instant. */
export function findVersionAt(table: Table, instant: number): number {
  const history = readHistory(table);
  const entry = history.findLast(({ timestamp }) => timestamp <= instant);
  if (entry) return entry.version;
  const [asked, first] = [instant, history[0]?.timestamp ?? instant].map((time) =>
    new Date(time).toISOString(),
  );
  throw new AssayError(
    `${table.name} has no version as of ${asked ?? ""}. Its history starts at ${first ?? ""}.`,
  );
}

/** The files appended after a version, or nothing if rows were changed or deleted since, or the log cannot tell. */
export function maybeAppendedFiles({ table, version }: Snapshot, since: number): Add[] | undefined {
  const { commits } = listLog(table.location);
  const files: Add[] = [];
  if (since > version) return undefined;
  for (let next = since + 1; next <= version; next++) {
    if (!commits.has(next)) return undefined;
    for (const { add, remove } of readActions(logFile(table.location, next))) {
      if (remove?.dataChange) return undefined;
      if (add?.dataChange) files.push(add);
    }
  }
  return files;
}
