import { existsSync, statSync } from "node:fs";
import type { Table } from "../catalog.js";
import { AssayError } from "../error.js";
import type { Column } from "../schema.js";
import {
  type Action,
  type Add,
  columnsOf,
  fileKey,
  type Metadata,
  type Protocol,
  type Remove,
  type Txn,
} from "./actions.js";
import { listLog, logFile, type LogListing, readActions } from "./log.js";
import { checkReadable } from "./protocol.js";
import { statisticsOf } from "./statistics.js";

/** A table at one version. */
export interface Snapshot {
  table: Table;
  version: number;
  /** When the version was committed, in milliseconds. */
  timestamp: number;
  protocol: Protocol;
  metadata: Metadata;
  columns: Column[];
  files: Add[];
  /** Files that earlier versions had. */
  tombstones: Remove[];
  txns: Map<string, Txn>;
}

/** The latest snapshot of each table that this process has read, with the identity of its log file. */
const cache = new Map<string, { snapshot: Snapshot; identity: string }>();
const MAX_CACHED = 200;

/** The table at a version or at its latest, or nothing if there is no table. */
export async function maybeSnapshot(table: Table, wanted?: number): Promise<Snapshot | undefined> {
  const log = listLog(table.location);
  if (log.latest === undefined) return undefined;
  const version = wanted ?? log.latest;
  if (!Number.isInteger(version) || version < 0 || version > log.latest)
    throw new AssayError(`${table.name} has no version ${version}. Its latest is ${log.latest}.`);

  const known = maybeCached(table, version);
  if (known?.version === version) return { ...known, table };
  const { base, actions, from } = await findStart(table, log, version, known);
  const commits = [actions];
  for (let next = from; next <= version; next++) {
    // A listing taken while others commit can hold a later file and miss an earlier one.
    const file = logFile(table.location, next);
    if (!log.commits.has(next) && !existsSync(file)) throw gap(table, next, version);
    commits.push(readActions(file));
  }
  const snapshot = replay(table, version, base, commits.flat());
  if (version === log.latest) {
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(table.location, { snapshot, identity: identify(table, version) });
  }
  return snapshot;
}

/** A table may have been dropped and made again, so the version alone does not say that nothing changed. */
function maybeCached(table: Table, version: number): Snapshot | undefined {
  const entry = cache.get(table.location);
  if (!entry?.identity || entry.snapshot.version > version) return undefined;
  return entry.identity === identify(table, entry.snapshot.version) ? entry.snapshot : undefined;
}

function identify(table: Table, version: number): string {
  const stat = statSync(logFile(table.location, version), { throwIfNoEntry: false });
  return stat ? [stat.ino, stat.size, stat.mtimeMs].join() : "";
}

/** The newest state to replay commits on: one in memory, a checkpoint that can be read, or none. */
async function findStart(table: Table, log: LogListing, version: number, known: Snapshot | undefined) {
  const from = (known?.version ?? -1) + 1;
  const hasCommits = (first: number) =>
    Array.from({ length: version - first + 1 }).every((_, i) => log.commits.has(first + i));
  const fallback = { base: known, actions: [], from };
  if (version - from < (known ? 100 : 30) && hasCommits(from)) return fallback;
  let failure: Error | undefined;
  for (const checkpoint of log.checkpoints.filter((each) => each.version <= version)) {
    try {
      const { readCheckpoint } = await import("./checkpoint.js");
      const actions = await readCheckpoint(table.location, checkpoint);
      return { base: undefined, actions, from: checkpoint.version + 1 };
    } catch (error) {
      if (!(error instanceof AssayError)) throw error;
      failure ??= error;
    }
  }
  if (failure && !hasCommits(from)) throw failure;
  return fallback;
}

function gap(table: Table, missing: number, version: number): AssayError {
  return new AssayError(
    `Version ${version} of ${table.name} cannot be read: its log has a gap. ` +
      `${logFile(table.location, missing)} is missing, and no checkpoint covers it.`,
  );
}

function replay(table: Table, version: number, base: Snapshot | undefined, actions: Action[]): Snapshot {
  let { protocol, metadata } = base ?? {};
  const files = new Map(base?.files.map((file) => [fileKey(file), file]));
  const tombstones = new Map(base?.tombstones.map((file) => [fileKey(file), file]));
  const txns = new Map(base?.txns);
  for (const { add, remove, txn, ...action } of actions) {
    protocol = action.protocol ?? protocol;
    metadata = action.metaData ?? metadata;
    if (txn) txns.set(txn.appId, txn);
    if (remove) {
      files.delete(fileKey(remove));
      tombstones.set(fileKey(remove), remove);
    }
    if (add) {
      files.set(fileKey(add), add);
      tombstones.delete(fileKey(add));
    }
  }
  if (!protocol || !metadata)
    throw new AssayError(`The Delta log of ${table.name} is damaged: it has no protocol or no metadata.`);
  checkReadable(table, protocol, metadata);
  const timestamp = statSync(logFile(table.location, version), { throwIfNoEntry: false })?.mtimeMs;
  return {
    table,
    version,
    timestamp: Math.floor(timestamp ?? metadata.createdTime ?? 0),
    protocol,
    metadata,
    columns: columnsOf(metadata),
    files: [...files.values()],
    tombstones: [...tombstones.values()],
    txns,
  };
}

/** The rows in these files, if each has statistics. */
export function countRows(files: Add[]): number | undefined {
  let rows = 0;
  for (const file of files) {
    const { numRecords } = statisticsOf(file);
    if (numRecords === undefined) return undefined;
    rows += numRecords - (file.deletionVector?.cardinality ?? 0);
  }
  return rows;
}
