// Makes a change to a table as one commit. The engine reads and writes the rows, and the rest is the same for all.
import { rm } from "node:fs/promises";
import { type Add, columnsOf, localPath } from "../delta/actions.js";
import { type Commit, commit } from "../delta/commit.js";
import { countRows, maybeSnapshot } from "../delta/snapshot.js";
import type { Connection, Target } from "../engine.js";
import { stageOptimize } from "./optimize.js";
import { stageMerge, stageModify } from "./row-changes.js";
import type { Change, Changed, Write } from "./changes.js";
import { enforce } from "./constraints.js";

/** A change whose files are written, and that only lacks its commit. */
export interface Staged extends Commit, Partial<Omit<Changed, "version">> {
  add: Add[];
}

export async function applyChange(connection: Connection, target: Target, change: Change): Promise<Changed> {
  const staged = await stage(connection, target, change);
  const { inserted = 0, updated = 0, deleted = 0, add, remove = [] } = staged;
  const { snapshot, metadata, txn } = target;
  const isWrite = change.kind === "write";
  if (
    !isWrite &&
    snapshot?.metadata.schemaString === metadata.schemaString &&
    !txn &&
    add.length + remove.length === 0
  )
    return { version: snapshot.version, inserted, updated, deleted };
  try {
    return { version: await commit(target, staged), inserted, updated, deleted };
  } catch (error) {
    // A network disk can report a failure for a commit that landed, and then its files must stay.
    const latest = await maybeSnapshot(target.table);
    const logged = [...(latest?.files ?? []), ...(latest?.tombstones ?? [])];
    if (!logged.some(({ path }) => path === add[0]?.path)) await discard(target, add);
    throw error;
  }
}

function stage(connection: Connection, target: Target, change: Change): Promise<Staged> {
  switch (change.kind) {
    case "write":
      return stageWrite(connection, target, change);
    case "merge":
      return stageMerge(connection, target, change);
    case "update":
    case "delete":
      return stageModify(connection, target, change);
    case "optimize":
      return stageOptimize(connection, target, change);
  }
}

async function stageWrite(connection: Connection, target: Target, write: Write): Promise<Staged> {
  const { table, metadata, snapshot } = target;
  const { replaceWhere, mode } = write;
  const { add, writer } = await connection.writeFiles(target, enforce(target, write.query, replaceWhere));
  const inserted = countRows(add) ?? 0;
  try {
    await write.audit?.(await connection.scan({ table, metadata, columns: columnsOf(metadata) }, add));
    const replaced =
      replaceWhere === undefined
        ? { add: [], remove: mode === "overwrite" ? snapshot?.files : [], reads: () => mode === "overwrite" }
        : await stageModify(connection, target, { kind: "delete", alias: "replaced", where: replaceWhere });
    return {
      operation: write.operation,
      parameters: {
        mode: mode === "overwrite" ? "Overwrite" : "Append",
        partitionBy: JSON.stringify(metadata.partitionColumns),
        ...(replaceWhere === undefined ? {} : { predicate: replaceWhere }),
      },
      metrics: {
        numFiles: add.length,
        numOutputRows: inserted,
        numOutputBytes: add.reduce((sum, file) => sum + file.size, 0),
      },
      add: [...add, ...replaced.add],
      remove: replaced.remove,
      reads:
        mode === "append" && !write.readsTarget
          ? undefined
          : (file) => write.readsTarget || (replaced.reads?.(file) ?? true),
      inserted,
      writer,
    };
  } catch (error) {
    await discard(target, add);
    throw error;
  }
}

async function discard({ table }: Target, files: Add[]): Promise<void> {
  for (const file of files) await rm(localPath(table.location, file.path), { force: true });
}
