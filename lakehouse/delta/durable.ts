// Writes that are whole or absent, even if the process or the machine stops.
import { randomUUID } from "node:crypto";
import { link, mkdir, open, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { AssayError, hasCode, messageOf } from "../error.js";

/** Creates the file unless it exists, and says whether it did. A rename would overwrite, so this links. */
export function putIfAbsent(file: string, content: string): Promise<boolean> {
  return withDraft(file, content, async (draft) => {
    try {
      await link(draft, file);
      return true;
    } catch (error) {
      if (hasCode(error, "EEXIST")) return false;
      if (!hasCode(error, "ENOTSUP", "ENOSYS", "EPERM")) throw error;
      throw new Error("its disk has no hard links, which a safe commit needs", { cause: error });
    }
  });
}

export function replaceFile(file: string, content: string): Promise<void> {
  return withDraft(file, content, (draft) => rename(draft, file));
}

/** A hidden neighbour to write first. */
export function draftOf(file: string): string {
  return join(dirname(file), `.${basename(file)}.${randomUUID()}.tmp`);
}

async function withDraft<T>(
  file: string,
  content: string,
  publish: (draft: string) => Promise<T>,
): Promise<T> {
  const draft = draftOf(file);
  try {
    await mkdir(dirname(file), { recursive: true });
    await flush(draft, content);
    return await publish(draft);
  } catch (error) {
    throw new AssayError(`Could not write ${file}: ${messageOf(error)}.`, { cause: error });
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}

/** Waits until a file is on the disk. With `content`, it creates the file first. */
export async function flush(file: string, content?: string): Promise<void> {
  const handle = await open(file, content === undefined ? "r+" : "wx");
  try {
    if (content !== undefined) await handle.writeFile(content);
    await handle.datasync();
  } finally {
    await handle.close();
  }
}
