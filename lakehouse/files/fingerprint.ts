import { createHash } from "node:crypto";
import { AssayError } from "../error.js";
import { resolvePath } from "../volumes.js";
import { findFiles, type SourceFile } from "./find.js";

/**
 * A digest of the names, sizes and times of the files at a path. It differs from a read's `fingerprint` if a
 * file has come, gone or changed since. A path that cannot be listed has the digest of no files.
 */
export async function fingerprintFiles(warehouse: string, path: string, pattern?: string): Promise<string> {
  try {
    return fingerprintOf(await findFiles(resolvePath(warehouse, path), { pattern }));
  } catch (error) {
    if (error instanceof AssayError) return fingerprintOf([]);
    throw error;
  }
}

export function fingerprintOf(files: SourceFile[]): string {
  const facts = files.map(({ relative, size, modifiedMs }) => [relative, size, modifiedMs]);
  return createHash("sha256").update(JSON.stringify(facts)).digest("hex").slice(0, 32);
}
