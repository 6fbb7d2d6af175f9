// Small JSON files in the warehouse. Each carries the version of its format.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { AssayError, messageOf } from "../../lakehouse/error.js";

/** A user's key as a file name that is safe, and distinct even where the disk ignores case. */
export function toFileName(key: string): string {
  if (/^[a-z\d][a-z\d_-]{0,80}$/.test(key) && !/^(con|prn|aux|nul|com\d|lpt\d)$/.test(key)) return key;
  return `${key.replace(/[^\w-]+/g, "_").slice(0, 60)}~${createHash("sha256").update(key).digest("hex").slice(0, 8)}`;
}

export function checkFormat(file: string, found: unknown, known: number): void {
  if (found === known) return;
  if (typeof found !== "number") throw new AssayError(`${file} is damaged: it has no format version.`);
  throw new AssayError(
    `${file} is in format ${found}, and this release of Assay reads format ${known}. Update Assay.`,
  );
}

export function maybeReadStored<T extends { format: number }>(
  file: string,
  format: T["format"],
): T | undefined {
  if (!existsSync(file)) return undefined;
  let stored: T | null;
  try {
    stored = JSON.parse(readFileSync(file, "utf8")) as T | null;
  } catch (cause) {
    throw new AssayError(`${file} is damaged: ${messageOf(cause)}. Remove it to start afresh.`, { cause });
  }
  checkFormat(file, stored?.format, format);
  return stored ?? undefined;
}

/** A reader finds the old content or the new, never a part. */
export function writeStored(file: string, value: { format: number }): void {
  const draft = `${file}.${process.pid}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`);
  renameSync(draft, file);
}
