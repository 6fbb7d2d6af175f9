import { rm } from "node:fs/promises";
import { type Add, columnsOf, localPath } from "../delta/actions.js";
import { type Commit, commit, ConflictError } from "../delta/commit.js";
import { countRows } from "../delta/snapshot.js";
import type { Change, Changed, Target, Write } from "../engine.js";
import type { DuckDbConnection } from "./connection.js";
import { writeDataFiles } from "./data-files.js";
import { scanTable } from "./scan.js";

/** A change whose files are written, and that only lacks its commit. */
export interface Staged extends Commit, Partial<Omit<Changed, "version">> {
  add: Add[];
}

export async function applyChange(
  connection: DuckDbConnection,
  target: Target,
  change: Change,
): Promise<Changed> {
  const staged = await stage(connection, target, change);
  const { inserted = 0, updated = 0, deleted = 0, add, remove = [] } = staged;
  const { snapshot, metadata, txn } = target;
  if (change.kind !== "write" && snapshot?.metadata === metadata && !txn && add.length + remove.length === 0)
    return { version: snapshot.version, inserted, updated, deleted };
  let isAudited = false;
  try {
    if (change.kind === "write" && change.audit) {
      const definition = { table: target.table, metadata, columns: columnsOf(metadata) };
      await change.audit(connection.register(await scanTable(connection, definition, add)));
    }
    isAudited = true;
    return { version: await commit(target, staged), inserted, updated, deleted };
  } catch (error) {
    if (!isAudited || error instanceof ConflictError)
      for (const file of add) await rm(localPath(target.table.location, file.path), { force: true });
    throw error;
  }
}

async function stage(connection: DuckDbConnection, target: Target, change: Change): Promise<Staged> {
  switch (change.kind) {
    case "write":
      return stageWrite(connection, target, change);
    default:
      throw new Error("unreachable");
  }
}

async function stageWrite(connection: DuckDbConnection, target: Target, write: Write): Promise<Staged> {
  const add = await writeDataFiles(connection, target, connection.translate(write.query));
  const inserted = countRows(add) ?? 0;
  const overwrites = write.mode === "overwrite";
  return {
    operation: write.operation,
    parameters: {
      mode: overwrites ? "Overwrite" : "Append",
      partitionBy: JSON.stringify(target.metadata.partitionColumns),
    },
    metrics: {
      numFiles: add.length,
      numOutputRows: inserted,
      numOutputBytes: add.reduce((sum, file) => sum + file.size, 0),
    },
    add,
    remove: overwrites ? target.snapshot?.files : [],
    readsRows: overwrites || write.readsTarget,
    inserted,
  };
}
