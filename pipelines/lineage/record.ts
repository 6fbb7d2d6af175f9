// What each task really read and wrote the last time that it succeeded. Lineage and staleness are read from it.
import { join } from "node:path";
import { globSync } from "tinyglobby";
import type { SourceColumn } from "../../lakehouse/activity.js";
import type { Json } from "../../lakehouse/values.js";
import type { Outcome } from "../bundle/model.js";
import { maybeReadStored, toFileName, writeStored } from "../history/stored.js";

export const RECORD_FORMAT = 1;

export interface TaskId {
  target?: string;
  job: string;
  task: string;
}

export interface TaskRecord extends TaskId {
  format: typeof RECORD_FORMAT;
  run_id: string;
  /** A later run started the task, and did not see it succeed. */
  superseded?: boolean;
  /** It ran on a kernel that does not say what it reads. */
  opaque?: boolean;
  /** A digest of the task's settings. */
  definition: string;
  /** The parameters that it read. One that it asked for and was not given is null. */
  parameters: Record<string, string | null>;
  /** A digest of the task values that it could see. */
  upstreamValues: string;
  /** A digest of each notebook, module and other file that its code opened, by absolute path. */
  code: Record<string, string>;
  tablesRead: Record<string, TableVersion>;
  tablesWritten: Record<string, TableWrites>;
  filesRead: FileSet[];
  filesWritten: FileSet[];
  values?: Record<string, Json>;
  outcome?: Outcome;
}

export interface TableVersion {
  version: number;
  /** A digest of the commit, which tells it from the same version of a table that was dropped and made again. */
  commit: string;
}

export interface TableWrites extends TableVersion {
  /** Every version that the task committed. */
  versions: number[];
  /** The tables that the task had read by then. */
  sources: string[];
  columns: Record<string, SourceColumn[]>;
}

export interface FileSet {
  path: string;
  pattern?: string;
  fingerprint: string;
}

function recordFile(warehouse: string, { target = "default", job, task }: TaskId): string {
  return join(warehouse, "lineage", toFileName(target), toFileName(job), `${toFileName(task)}.json`);
}

export function maybeRecord(warehouse: string, id: TaskId): TaskRecord | undefined {
  return maybeReadStored<TaskRecord>(recordFile(warehouse, id), RECORD_FORMAT);
}

/** The records that a job's tasks have, by task key. */
export function readRecords(
  warehouse: string,
  target: string | undefined,
  job: { key: string; tasks: { key: string }[] },
): Map<string, TaskRecord> {
  const records = job.tasks.flatMap(
    ({ key }) => maybeRecord(warehouse, { target, job: job.key, task: key }) ?? [],
  );
  return new Map(records.map((record) => [record.task, record]));
}

export function readAllRecords(warehouse: string, target = "default"): TaskRecord[] {
  const folder = join(warehouse, "lineage", toFileName(target));
  return globSync("*/*.json", { cwd: folder })
    .sort()
    .flatMap((file) => maybeReadStored<TaskRecord>(join(folder, file), RECORD_FORMAT) ?? []);
}

export function writeRecord(warehouse: string, record: TaskRecord): void {
  writeStored(recordFile(warehouse, record), record);
}
