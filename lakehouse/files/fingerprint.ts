import { createHash } from "node:crypto";
import { AssayError } from "../error.js";
import { openStore, type SourceFile } from "./store/store.js";

/**
 * A digest of the names, sizes and times of the files at a path. It differs from a read's `fingerprint` if a
 * file has come, gone or changed since. A path that cannot be listed has the digest of no files.
 */
export async function fingerprintFiles(warehouse: string, path: string, pattern?: string): Promise<string> {
  try {
    return fingerprintOf(await listFiles(warehouse, path, pattern));
  } catch (error) {
    if (error instanceof AssayError) return fingerprintOf([]);
    throw error;
  }
}

/** The files that a read of this path would take, on a disk or in S3. */
async function listFiles(warehouse: string, path: string, pattern?: string): Promise<SourceFile[]> {
  return (await openStore(warehouse, path, () => "")).list(path, pattern);
}

export function fingerprintOf(files: SourceFile[]): string {
  const facts = files.map(({ relative, size, modifiedMs }) => [relative, size, modifiedMs]);
  return createHash("sha256").update(JSON.stringify(facts)).digest("hex").slice(0, 32);
}
