import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Target } from "../engine.js";
import { AssayError } from "../error.js";
import { type Action, type Add, fileKey, type Metadata, removal } from "./actions.js";
import { putIfAbsent } from "./durable.js";
import { logFile, readActions } from "./log.js";
import { maybeSnapshot } from "./snapshot.js";

/** Another writer's commit made this one wrong. Nothing was changed, so it is safe to try again. */
export class ConflictError extends AssayError {}

export interface Commit {
  operation: string;
  parameters?: Record<string, string>;
  metrics?: Record<string, number>;
  add?: Add[];
  /** The program that wrote the new files, if it was not Assay. */
  writer?: string;
  remove?: Add[];
  /** Whether the rows change. Compaction only moves them. The default is true. */
  dataChange?: boolean;
  /** Whether the outcome rests on the rows of a file, be it there already or added by another writer. */
  reads?: (file: Add) => boolean;
}

const CHECKPOINT_INTERVAL = 10;
export const VACUUM = "VACUUM START";

/** Commits the next version, after those of other writers if they do not conflict, and returns it. */
export async function commit(target: Target, change: Commit): Promise<number> {
  const { table, snapshot, metadata, protocol, txn } = target;
  const { add = [], remove = [], dataChange = true } = change;
  if (dataChange && remove.length > 0 && snapshot?.metadata.configuration["delta.appendOnly"] === "true")
    throw new AssayError(`${table.name} is append-only (delta.appendOnly), so its rows cannot be changed.`);
  let definition: Action[] = [
    ...(isDeepStrictEqual(protocol, snapshot?.protocol) ? [] : [{ protocol }]),
    ...(isDeepStrictEqual(metadata, snapshot?.metadata) ? [] : [{ metaData: metadata }]),
  ];
  const body: Action[] = [
    ...(txn ? [{ txn }] : []),
    ...remove.map((file) => ({ remove: removal(file, dataChange) })),
    ...add.map((file) => ({ add: { ...file, dataChange } })),
  ];
  if (snapshot && (await maybeSnapshot(table))?.metadata.id !== snapshot.metadata.id)
    throw new ConflictError(`${table.name} was dropped during this ${change.operation}.`);

  for (let version = (snapshot?.version ?? -1) + 1; ; version++) {
    const file = logFile(table.location, version);
    const lines = [describe(target, change), ...definition, ...body].map((action) => JSON.stringify(action));
    if (await putIfAbsent(file, `${lines.join("\n")}\n`)) {
      await maybeCheckpoint(target, version);
      return version;
    }
    const winner = readActions(file);
    const reason = findConflict(target, change, winner);
    if (reason) {
      throw new ConflictError(
        `This ${change.operation} of ${table.name} conflicts with version ${version}, in which another writer ` +
          `${reason}. Nothing was changed: run it again.`,
      );
    }
    if (winner.some((action) => action.metaData)) definition = [];
  }
}

function describe(
  { snapshot }: Target,
  { operation, parameters = {}, metrics = {}, ...change }: Commit,
): Action {
  const operationMetrics = Object.fromEntries(Object.entries(metrics).map(([key, n]) => [key, String(n)]));
  return {
    commitInfo: {
      timestamp: Date.now(),
      operation,
      operationParameters: parameters,
      operationMetrics,
      readVersion: snapshot?.version,
      isolationLevel: "Serializable",
      isBlindAppend: !change.reads && !change.remove?.length,
      engineInfo: change.writer ? `${change.writer} Assay` : "Assay",
    },
  };
}

function findConflict(target: Target, change: Commit, winner: Action[]): string | undefined {
  const removed = new Set(change.remove?.map(fileKey));
  // Writers that race to create a table, or to add the same columns, agree on all but these.
  const essence = (metadata: Metadata) => ({ ...metadata, id: "", createdTime: 0 });
  const read = new Set(change.reads && target.snapshot?.files.filter(change.reads).map(fileKey));
  for (const { commitInfo, protocol, metaData, txn, add, remove } of winner) {
    if (commitInfo?.operation === VACUUM && change.operation === "RESTORE") return "removed old files";
    if (protocol && !isDeepStrictEqual(protocol, target.protocol)) return "changed its protocol";
    if (metaData && !isDeepStrictEqual(essence(metaData), essence(target.metadata)))
      return "changed its columns or properties";
    if (txn && txn.appId === target.txn?.appId) return "loaded data into it";
    if (remove && removed.has(fileKey(remove))) return "rewrote the same files";
    if (remove?.dataChange && read.has(fileKey(remove))) return "changed its rows";
    if (add?.dataChange && change.reads?.(add)) return "changed its rows";
  }
  return undefined;
}

async function maybeCheckpoint({ table, metadata }: Target, version: number): Promise<void> {
  const interval = Number(metadata.configuration["delta.checkpointInterval"]) || CHECKPOINT_INTERVAL;
  if (version === 0 || version % interval !== 0) return;
  try {
    const { writeCheckpoint } = await import("./checkpoint.js");
    const snapshot = await maybeSnapshot(table, version);
    if (snapshot) await writeCheckpoint(snapshot);
  } catch {
    // The commit stands, and must not be reported as failed. Readers replay the log until the next checkpoint.
  }
}

const MAX_ATTEMPTS = 30;

/** Runs an operation again while it loses to other writers. It must read the table afresh each time. */
export async function retryConflicts<T>(operation: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await operation();
    } catch (error) {
      if (!(error instanceof ConflictError) || attempt === MAX_ATTEMPTS) throw error;
      await sleep(Math.random() * 20 * attempt);
    }
  }
}
