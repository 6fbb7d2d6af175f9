import { resolvePath } from "../../volumes.js";
import { diskStore } from "./disk.js";

export interface SourceFile {
  /** Where its content is on disk, once it has been fetched. */
  path: string;
  /** What messages and `_source_file` call it: a URL, a `/Volumes/…` path, or else the same as `path`. */
  name: string;
  /** Its path below the folder that was asked for, with forward slashes. */
  relative: string;
  size: number;
  modifiedMs: number;
  /** It differs if the content may. It can also differ when the content does not. */
  stamp: string;
  /** The values of the `key=value` folders in `relative`. */
  partitions: Record<string, string | null>;
  /** For a file that has grown since it was loaded, the lines that it had then. */
  loadedLines?: number;
}

/** Where files are kept: on a disk, or in S3. */
export interface Store {
  /** The files that a path names, in name order. It may be a file, a folder with all below it, or a glob. */
  list(path: string, pattern?: string): Promise<SourceFile[]>;
  /** Makes sure that each file's content is at its `path`. */
  fetch(files: SourceFile[]): Promise<void>;
  /** Whether what was read of a file is all of it. */
  isUnchanged(file: SourceFile): Promise<boolean>;
  /** Moves a file to a folder, unless it has changed or gone. A name that is taken gets a number. */
  archive(file: SourceFile, folder: string): Promise<void>;
}

export function isS3(path: string): boolean {
  return /^s3a?:\/\//.test(path);
}

/** One spelling for each place, so that two can be compared. */
export function locate(warehouse: string, path: string): string {
  return isS3(path) ? path.replace(/^s3a/, "s3").replace(/\/+$/, "") : resolvePath(warehouse, path);
}

/** `scratchPath` says where downloads go. */
export async function openStore(
  warehouse: string,
  path: string,
  scratchPath: (suffix: string) => string,
): Promise<Store> {
  if (!isS3(path)) return diskStore(warehouse);
  const { S3Store } = await import("./s3.js");
  return new S3Store(scratchPath);
}
