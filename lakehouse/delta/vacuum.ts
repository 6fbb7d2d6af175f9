// Removes the files that no recent version needs. Three things keep that safe beside other processes:
// - a file that left the table stays for the retention period, for those still reading an older version;
// - a file that the log has never named may be part of a write in progress, so it stays for at least a day;
// - a commit announces the removal first, so that no RESTORE brings back a file that is about to go.
import { readdirSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Table } from "../catalog.js";
import { type Add, localPath, type Remove } from "./actions.js";
import { commit, retryConflicts, VACUUM } from "./commit.js";
import { maybeVectorFile } from "./deletion-vector.js";
import { readHistory } from "./history.js";
import { listLog, logFile, readActions } from "./log.js";
import { checkWritable } from "./protocol.js";
import { HOUR } from "./retention.js";
import { maybeSnapshot, type Snapshot } from "./snapshot.js";

const UNCOMMITTED_RETENTION = 24 * HOUR;

/** Returns the paths that it removed, or would remove. */
export async function vacuumTable(table: Table, retention: number, isDryRun: boolean): Promise<string[]> {
  const doomed = await retryConflicts(async () => {
    const now = Date.now();
    const onDisk = listDataFiles(table.location);
    const snapshot = await maybeSnapshot(table);
    if (!snapshot) return [];
    checkWritable(table, snapshot.protocol, snapshot.metadata);
    const live = new Set(snapshot.files.flatMap((file) => pathsOf(table, file)));
    const removedAt = findRemovalTimes(snapshot);
    const paths = onDisk.filter((path) => {
      if (live.has(path)) return false;
      const removed = removedAt.get(path);
      if (removed !== undefined) return removed <= now - retention;
      const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? now;
      return modified < now - Math.max(retention, UNCOMMITTED_RETENTION);
    });
    if (paths.length > 0 && !isDryRun) {
      const parameters = { removedBefore: String(now - retention) };
      const metrics = { numFilesToDelete: paths.length };
      await commit(
        { ...snapshot, snapshot },
        {
          operation: VACUUM,
          parameters,
          metrics,
          reads: (file) => paths.includes(localPath(table.location, file.path)),
        },
      );
    }
    return paths;
  });
  if (!isDryRun) for (const path of doomed) await rm(path, { force: true });
  return doomed.sort();
}

/** A test for the files that an announced VACUUM has removed or may yet remove. */
export function findCondemned(snapshot: Snapshot): (path: string) => boolean {
  const vacuums = readHistory(snapshot.table).filter(({ operation }) => operation === VACUUM);
  const cutoff = Math.max(
    ...vacuums.map(({ operationParameters }) => Number(operationParameters?.removedBefore ?? -Infinity)),
  );
  const removedAt = findRemovalTimes(snapshot);
  const live = new Set(snapshot.files.flatMap((file) => pathsOf(snapshot.table, file)));
  return (path) => !live.has(path) && (removedAt.get(path) ?? Infinity) <= cutoff;
}

export function pathsOf({ location }: Table, { path, deletionVector }: Add | Remove): string[] {
  const vector = deletionVector && maybeVectorFile(location, deletionVector);
  return [localPath(location, path), ...(vector ? [vector] : [])];
}

/** When each file last left the table. Checkpoints forget old removals, so the commits are read too. */
function findRemovalTimes({ table, tombstones, version }: Snapshot): Map<string, number> {
  const logged = [...listLog(table.location).commits]
    .filter((each) => each <= version)
    .flatMap((each) => readActions(logFile(table.location, each)).flatMap(({ remove }) => remove ?? []));
  const times = new Map<string, number>();
  for (const remove of [...tombstones, ...logged]) {
    for (const path of pathsOf(table, remove))
      times.set(path, Math.max(times.get(path) ?? 0, remove.deletionTimestamp ?? 0));
  }
  return times;
}

/** Names that start with `_` or `.` are not data, unless they are partitions. Another table inside is left alone. */
function listDataFiles(folder: string, isRoot = true): string[] {
  const entries = readdirSync(folder, { withFileTypes: true });
  if (!isRoot && entries.some(({ name }) => name === "_delta_log")) return [];
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (/^[._]/.test(entry.name) && !entry.name.includes("=")) return [];
    if (entry.isDirectory()) return listDataFiles(path, false);
    return entry.isFile() && /\.(parquet|bin)$/.test(entry.name) ? [path] : [];
  });
}
