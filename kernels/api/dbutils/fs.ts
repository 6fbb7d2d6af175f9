import { existsSync } from "node:fs";
import * as files from "node:fs/promises";
import { dirname, join } from "node:path";
import { AssayError, hasCode, messageOf } from "../../../lakehouse/error.js";
import { fromCaller } from "../callers.js";
import { currentHost } from "../current-host.js";

export interface FileInfo {
  /** In the spelling of the folder that was listed, so `/Volumes/…` stays that. */
  path: string;
  name: string;
  size: number;
  isDir: boolean;
  /** Milliseconds since 1970. */
  modificationTime: number;
}

/** Files, on the machine or under `/Volumes/<catalog>/<schema>/<volume>/`. */
export const fs = {
  /** Where a path lies on this machine, for libraries that know nothing of volumes. */
  localPath: (path: string): Promise<string> => at(path, (local) => local),

  exists: (path: string): Promise<boolean> => at(path, existsSync),

  /** A folder's entries by name, or the file itself. */
  ls: (path: string): Promise<FileInfo[]> =>
    reading(path, async (local) => {
      if (!(await files.stat(local)).isDirectory()) return [await describe(path, local)];
      const names = (await files.readdir(local)).sort();
      return Promise.all(
        names.map((name) => describe(`${path.replace(/[\\/]+$/, "")}/${name}`, join(local, name))),
      );
    }),

  mkdirs: (path: string): Promise<void> =>
    at(path, async (local) => {
      await files.mkdir(local, { recursive: true });
    }),

  /** The first bytes of a file, as UTF-8 text. */
  head: (path: string, maxBytes = 65_536): Promise<string> =>
    reading(path, async (local) => {
      const file = await files.open(local);
      try {
        const buffer = Buffer.alloc(Math.min(maxBytes, (await file.stat()).size));
        await file.read(buffer);
        return buffer.toString();
      } finally {
        await file.close();
      }
    }),

  put: (path: string, contents: string | Uint8Array, overwrite = false): Promise<void> =>
    at(path, async (local) => {
      await files.mkdir(dirname(local), { recursive: true });
      await files.writeFile(local, contents, { flag: overwrite ? "w" : "wx" });
    }),

  cp: (from: string, to: string, recurse = false): Promise<void> =>
    at(from, (source, resolve) => files.cp(source, resolve(to), { recursive: recurse })),

  /** Never replaces a file that is there already. */
  mv: (from: string, to: string): Promise<void> =>
    at(from, async (source, resolve) => {
      const target = resolve(to);
      if (existsSync(target)) throw new AssayError(`${from} was not moved, because ${to} exists.`);
      await files.mkdir(dirname(target), { recursive: true });
      await files.rename(source, target).catch(async (error: unknown) => {
        if (!hasCode(error, "EXDEV")) throw error;
        // Between disks it is a copy, which takes its name only once it is whole.
        const partial = join(dirname(target), `.moving-${process.pid}`);
        await files.cp(source, partial, { recursive: true, preserveTimestamps: true });
        await files.rename(partial, target);
        await files.rm(source, { recursive: true });
      });
    }),

  /** Says whether there was anything to remove. */
  rm: (path: string, recurse = false): Promise<boolean> =>
    at(path, async (local) => {
      if (!existsSync(local)) return false;
      await files.rm(local, { recursive: recurse });
      return true;
    }),
};

function at<T>(
  path: string,
  act: (local: string, resolve: (path: string) => string) => Promise<T> | T,
): Promise<T> {
  const work = currentHost().withSession(async (session) => {
    // An empty path would mean the notebook's own folder, and is far more likely a parameter left unset.
    if (path === "") throw new AssayError("The path is empty.");
    try {
      return await act(session.resolvePath(path), (other) => session.resolvePath(other));
    } catch (cause) {
      throw cause instanceof AssayError ? cause : new AssayError(explain(path, cause), { cause });
    }
  });
  return fromCaller(work);
}

/** The path becomes an input of the task, so that a change to it makes the task stale. */
function reading<T>(path: string, act: (local: string) => Promise<T>): Promise<T> {
  const host = currentHost();
  return at(path, (local) => {
    host.dependOn(local);
    return act(local);
  });
}

function explain(path: string, error: unknown): string {
  if (hasCode(error, "ENOENT")) return `There is no file or folder at ${path}.`;
  if (hasCode(error, "EEXIST")) return `${path} exists already.`;
  if (hasCode(error, "ERR_FS_EISDIR"))
    return `${path} is a folder. Pass true as the last argument to include all that it holds.`;
  return `${path}: ${messageOf(error)}`;
}

async function describe(path: string, local: string): Promise<FileInfo> {
  const stats = await files.stat(local);
  const isDir = stats.isDirectory();
  const name = path.split(/[\\/]/).at(-1) ?? path;
  return { path, name, size: isDir ? 0 : stats.size, isDir, modificationTime: Math.round(stats.mtimeMs) };
}
