// Moves a file so that, whenever the process stops, it is whole in one place or in both.
import { constants } from "node:fs";
import { copyFile, link, mkdir, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { draftOf, flush } from "../../delta/durable.js";
import { hasCode } from "../../error.js";
import { numbered } from "./names.js";

const cannotLink = ["EXDEV", "EPERM", "ENOTSUP", "ENOSYS"];

/** It never replaces a file: a name that is taken gets a number. */
export async function moveFile(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  try {
    await claimName(from, to, link);
  } catch (error) {
    if (!hasCode(error, ...cannotLink)) throw error;
    await copyToFreeName(from, to);
  }
  await rm(from, { force: true });
}

/** The copy is made under a hidden name first, so that half a file is never seen. */
export async function copyToFreeName(from: string, to: string): Promise<void> {
  const draft = draftOf(to);
  try {
    await mkdir(dirname(to), { recursive: true });
    await copyFile(from, draft);
    await flush(draft);
    await claimName(draft, to, link).catch((error: unknown) => {
      if (!hasCode(error, ...cannotLink)) throw error;
      return claimName(draft, to, (source, target) => copyFile(source, target, constants.COPYFILE_EXCL));
    });
  } finally {
    await rm(draft, { force: true });
  }
}

/** A rename would replace a file, where `create` fails. */
async function claimName(
  from: string,
  wanted: string,
  create: (from: string, to: string) => Promise<void>,
): Promise<void> {
  for (let n = 1; ; n++) {
    const to = numbered(wanted, n);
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
