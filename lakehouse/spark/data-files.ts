// Spark writes the rows as a Delta table of their own, with partitions and statistics. Its files then move into
// the real table, whose commit is made as for any engine. Spark's own commit is a rename, which on a plain disk
// could overwrite another writer's.
import { randomUUID } from "node:crypto";
import { mkdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { localPath } from "../delta/actions.js";
import { flush } from "../delta/durable.js";
import { logFile, readActions } from "../delta/log.js";
import { countRows } from "../delta/snapshot.js";
import type { DataFiles, Target } from "../engine.js";
import { AssayError, hasCode, messageOf } from "../error.js";
import type { SparkConnection } from "./connection.js";

export async function writeDataFiles(
  connection: SparkConnection,
  { table, metadata }: Target,
  sql: string,
): Promise<DataFiles> {
  const path = join(table.location, "_assay", `staged-${randomUUID()}`);
  try {
    await connection.save(sql, { source: "delta", path, partitioningColumns: metadata.partitionColumns });
    const actions = readActions(logFile(path, 0));
    const add = actions.flatMap((action) =>
      action.add && countRows([action.add]) !== 0 ? [action.add] : [],
    );
    for (const file of add) {
      const destination = localPath(table.location, file.path);
      await mkdir(dirname(destination), { recursive: true });
      await rename(localPath(path, file.path), destination);
      await flush(destination);
    }
    return { add, writer: actions.find(({ commitInfo }) => commitInfo)?.commitInfo?.engineInfo };
  } catch (error) {
    if (error instanceof AssayError) throw error;
    const reason = hasCode(error, "ENOENT")
      ? `what Spark wrote to ${path} is not there. Spark must see the warehouse at the same path`
      : messageOf(error);
    throw new AssayError(`Could not write to ${table.name}: ${reason}.`, { cause: error });
  } finally {
    // After a cancellation, Spark's tasks may still be writing there.
    await rm(path, { recursive: true, force: true }).catch(() => undefined);
  }
}
