// Folders named 1, 2, 3… that several processes may add to at once.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  chmodSync,
  statSync,
} from "node:fs";
import { join } from "node:path";
import { AssayError, hasCode, messageOf } from "../../lakehouse/error.js";

/** Oldest first. */
export function listNumbered(parent: string): string[] {
  const names = existsSync(parent) ? readdirSync(parent) : [];
  return names.filter((name) => /^[1-9]\d*$/.test(name)).sort((a, b) => Number(a) - Number(b));
}

/** Adds the next folder. `fill` must put something in it, and has done so by the time that others see it. */
export function addNumbered(parent: string, fill: (folder: string) => void): string {
  let draft: string | undefined;
  try {
    mkdirSync(parent, { recursive: true });
    draft = mkdtempSync(join(parent, ".new-"));
    chmodSync(draft, statSync(parent).mode);
    fill(draft);
    for (;;) {
      const name = String(Number(listNumbered(parent).at(-1) ?? 0) + 1);
      try {
        renameSync(draft, join(parent, name));
        return name;
      } catch (error) {
        if (!hasCode(error, "ENOTEMPTY", "EEXIST", "EPERM") || !existsSync(join(parent, name))) throw error;
      }
    }
  } catch (cause) {
    if (draft) rmSync(draft, { recursive: true, force: true });
    throw cause instanceof AssayError
      ? cause
      : new AssayError(`Cannot write in ${parent}: ${messageOf(cause)}`, { cause });
  }
}
