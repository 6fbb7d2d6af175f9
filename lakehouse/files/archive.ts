import { constants } from "node:fs";
import { copyFile, link, mkdir, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { draftOf, flush } from "../delta/durable.js";
import { AssayError, hasCode, messageOf } from "../error.js";
import { isUnchanged, maybeStat, type SourceFile } from "./find.js";

/** Moves loaded files into a folder. A name that is taken gets a number, and a file that has changed stays. */
export async function archiveFiles(files: SourceFile[], folder: string): Promise<void> {
  for (const file of files) {
    try {
      if (await isUnchanged(file)) await move(file.path, join(folder, file.relative));
    } catch (cause) {
      // Another run may have archived it first.
      if (!(await maybeStat(file.path))) continue;
      const message = `${file.name} was loaded but could not be moved to ${folder}: ${messageOf(cause)}.`;
      throw new AssayError(`${message} The next run will move it, and will not load it again.`, { cause });
    }
  }
}

async function move(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  try {
    await claimName(from, to, link);
  } catch (error) {
    if (!hasCode(error, "EXDEV", "EPERM", "ENOTSUP", "ENOSYS")) throw error;
    await copyAcross(from, to);
  }
  await rm(from, { force: true });
}

/** On another disk, the copy is made under a hidden name, so that half a file is never seen. */
async function copyAcross(from: string, to: string): Promise<void> {
  const draft = draftOf(to);
  try {
    await copyFile(from, draft);
    await flush(draft);
    await claimName(draft, to, (source, target) =>
      link(source, target).catch(() => copyFile(source, target, constants.COPYFILE_EXCL)),
    );
  } finally {
    await rm(draft, { force: true });
  }
}

/** A rename would replace a file, where a link fails. */
async function claimName(
  from: string,
  wanted: string,
  create: (from: string, to: string) => Promise<void>,
): Promise<void> {
  for (let n = 1; ; n++) {
    const name = n === 1 ? basename(wanted) : basename(wanted).replace(/(\.\w+)?(\.gz)?$/, `-${n}$&`);
    const to = join(dirname(wanted), name);
    try {
      await create(from, to);
      return;
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
    }
    // A run that stopped before it removed the original has done this step.
    const [source, target] = await Promise.all([stat(from, { bigint: true }), stat(to, { bigint: true })]);
    if (source.ino === target.ino && source.dev === target.dev) return;
  }
}
