// The entries of a Delta log: https://github.com/delta-io/delta/blob/master/PROTOCOL.md#actions
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { AssayError } from "../error.js";
import type { Column, StructType } from "../schema.js";

export interface Action {
  commitInfo?: CommitInfo;
  protocol?: Protocol;
  metaData?: Metadata;
  txn?: Txn;
  add?: Add;
  remove?: Remove;
  sidecar?: { path: string };
}

export interface CommitInfo {
  timestamp?: number;
  inCommitTimestamp?: number;
  operation?: string;
  operationParameters?: Record<string, unknown>;
  operationMetrics?: Record<string, unknown>;
  readVersion?: number;
  isolationLevel?: string;
  isBlindAppend?: boolean;
  userMetadata?: string;
  engineInfo?: string;
}

export interface Protocol {
  minReaderVersion: number;
  minWriterVersion: number;
  readerFeatures?: string[];
  writerFeatures?: string[];
}

export interface Metadata {
  id: string;
  name?: string;
  description?: string;
  format: { provider: string; options: Record<string, string> };
  schemaString: string;
  partitionColumns: string[];
  configuration: Record<string, string>;
  createdTime?: number;
}

export interface Txn {
  appId: string;
  version: number;
  lastUpdated?: number;
}

export interface DeletionVector {
  storageType: string;
  pathOrInlineDv: string;
  offset?: number;
  sizeInBytes: number;
  cardinality: number;
}

interface FileAction {
  /** A URI, as a rule relative to the table. */
  path: string;
  dataChange: boolean;
  deletionVector?: DeletionVector;
}

export interface Add extends FileAction {
  partitionValues: Record<string, string | null>;
  size: number;
  modificationTime: number;
  stats?: string;
}

export interface Remove extends FileAction {
  deletionTimestamp?: number;
  extendedFileMetadata?: boolean;
  partitionValues?: Record<string, string | null>;
  size?: number;
}

/** The same data file with another deletion vector is another file to the log. */
export function fileKey({ path, deletionVector: vector }: FileAction): string {
  const decoded = decodePath(path);
  return vector
    ? `${decoded}\0${vector.storageType}${vector.pathOrInlineDv}@${vector.offset ?? ""}`
    : decoded;
}

function decodePath(path: string): string {
  return path.replace(/(%[\da-f]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll("%", ""), "hex").toString(),
  );
}

/** The local path of a URI in the log. */
export function localPath(folder: string, uri: string): string {
  if (uri.startsWith("file:")) return fileURLToPath(uri);
  if (/^[a-z][a-z\d+]+:\//i.test(uri))
    throw new AssayError(`The table in ${folder} keeps a file at ${uri}, and only local files can be read.`);
  const path = decodePath(uri);
  return isAbsolute(path) ? path : join(folder, path);
}

export function removal({ path, partitionValues, size, deletionVector }: Add, dataChange = true): Remove {
  const deletionTimestamp = Date.now();
  return {
    path,
    deletionTimestamp,
    dataChange,
    extendedFileMetadata: true,
    partitionValues,
    size,
    deletionVector,
  };
}

export function columnsOf(metadata: Metadata): Column[] {
  return (JSON.parse(metadata.schemaString) as StructType).fields;
}

export function withColumns(metadata: Metadata, fields: Column[]): Metadata {
  return { ...metadata, schemaString: JSON.stringify({ type: "struct", fields }) };
}
