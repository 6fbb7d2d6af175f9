// Checkpoints are Parquet, which a small DuckDB of their own turns into the log's JSON and back.
import { rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import { createInstance } from "../duckdb/instance.js";
import { nativePath, nativeString } from "../duckdb/quote.js";
import { AssayError, messageOf } from "../error.js";
import { type Action, localPath } from "./actions.js";
import { draftOf, flush, replaceFile } from "./durable.js";
import { type Checkpoint, logFile, logFolder, maybeAction, readActions } from "./log.js";
import { retentionOf } from "./retention.js";
import type { Snapshot } from "./snapshot.js";

const texts = "MAP(VARCHAR, VARCHAR)";
const vector = `deletionVector STRUCT(storageType VARCHAR, pathOrInlineDv VARCHAR, "offset" INT, sizeInBytes INT, cardinality BIGINT)`;
const file = `path VARCHAR, partitionValues ${texts}, size BIGINT, dataChange BOOLEAN, tags ${texts}, ${vector}`;
const actionTypes = {
  txn: "STRUCT(appId VARCHAR, version BIGINT, lastUpdated BIGINT)",
  add: `STRUCT(${file}, modificationTime BIGINT, stats VARCHAR)`,
  remove: `STRUCT(${file}, deletionTimestamp BIGINT, extendedFileMetadata BOOLEAN)`,
  metaData: `STRUCT(id VARCHAR, name VARCHAR, description VARCHAR, format STRUCT(provider VARCHAR, options ${texts}),
    schemaString VARCHAR, partitionColumns VARCHAR[], configuration ${texts}, createdTime BIGINT)`,
  protocol:
    "STRUCT(minReaderVersion INT, minWriterVersion INT, readerFeatures VARCHAR[], writerFeatures VARCHAR[])",
};

let instance: ReturnType<typeof createInstance> | undefined;

async function withConnection<T>(use: (connection: DuckDBConnection) => Promise<T>): Promise<T> {
  const connection = await (await (instance ??= createInstance({ threads: "1" }))).connect();
  try {
    return await use(connection);
  } finally {
    connection.closeSync();
  }
}

/** The actions of a classic, multi-part or V2 checkpoint, with those of its sidecar files. */
export async function readCheckpoint(location: string, { files }: Checkpoint): Promise<Action[]> {
  const actions = (await Promise.all(files.map(readPart))).flat();
  const folder = join(logFolder(location), "_sidecars");
  const sidecars = actions.flatMap(({ sidecar }) => (sidecar ? [localPath(folder, sidecar.path)] : []));
  return actions.concat((await Promise.all(sidecars.map(readPart))).flat());
}

async function readPart(path: string): Promise<Action[]> {
  if (path.endsWith(".json")) return readActions(path);
  try {
    const sql = `SELECT to_json(action) FROM read_parquet(${nativePath(path)}, hive_partitioning = false) action`;
    const result = await withConnection((connection) => connection.runAndReadAll(sql));
    return result.getRows().map(([json]) => {
      const action = maybeAction(String(json));
      if (!action) throw new Error("it holds a row that is not an action");
      return action;
    });
  } catch (error) {
    const reason = messageOf(error).split("\n")[0] ?? "";
    throw new AssayError(`The checkpoint ${path} cannot be read: ${reason}`, { cause: error });
  }
}

export async function writeCheckpoint(snapshot: Snapshot): Promise<void> {
  const { table, version, protocol, metadata } = snapshot;
  const actions: Action[] = [
    { protocol },
    { metaData: metadata },
    ...[...snapshot.txns.values()].map((txn) => ({ txn })),
    ...snapshot.files.map((add) => ({ add: { ...add, dataChange: false } })),
    ...snapshot.tombstones
      .filter(isRecent(snapshot))
      .map((remove) => ({ remove: { ...remove, dataChange: false } })),
  ];
  const target = logFile(table.location, version, "checkpoint.parquet");
  const [json, parquet] = [draftOf(target), draftOf(target)];
  const columns = Object.entries(actionTypes).map(([name, type]) => `${name}: ${nativeString(type)}`);
  const source = `read_ndjson(${nativePath(json)}, columns = {${columns.join()}}, hive_partitioning = false)`;
  try {
    await writeFile(json, actions.map((action) => JSON.stringify(action)).join("\n"));
    await withConnection((c) => c.run(`COPY (FROM ${source}) TO ${nativeString(parquet)} (FORMAT parquet)`));
    await flush(parquet);
    await rename(parquet, target);
  } finally {
    await Promise.all([json, parquet].map((draft) => rm(draft, { force: true })));
  }
  const pointer = JSON.stringify({ version, size: actions.length });
  await replaceFile(join(logFolder(table.location), "_last_checkpoint"), pointer);
}

function isRecent({ metadata }: Snapshot): (remove: { deletionTimestamp?: number }) => boolean {
  const cutoff = Date.now() - retentionOf(metadata);
  return ({ deletionTimestamp = 0 }) => deletionTimestamp >= cutoff;
}
