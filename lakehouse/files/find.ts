import type { Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { glob } from "tinyglobby";
import { AssayError, hasCode } from "../error.js";

export interface SourceFile {
  /** Where the file is on disk. */
  path: string;
  /** What messages and `_source_file` call it: a `/Volumes/…` path in a volume, else the same as `path`. */
  name: string;
  /** Its path below the folder that was asked for, with forward slashes. */
  relative: string;
  size: number;
  modifiedMs: number;
  /** The values of the `key=value` folders between the path that was asked for and the file. */
  partitions: Record<string, string | null>;
  /** For a file that has grown since it was loaded, the lines that it had then. */
  loadedLines?: number;
}

export interface FindOptions {
  pattern?: string;
  nameOf?: (path: string) => string;
}

/** Markers such as `_SUCCESS`, hidden files, Office's lock files, and downloads in progress. */
const notData = /^[._]|^~\$|\.(tmp|part|partial|crdownload|crc)$|^(thumbs\.db|desktop\.ini)$/i;

/** The files that a path names, in name order. It may be a file, a folder with all below it, or a glob. */
export async function findFiles(path: string, options: FindOptions = {}): Promise<SourceFile[]> {
  const { pattern = "*", nameOf = (found) => found } = options;
  const { root, paths } = await expand(resolve(path), pattern, nameOf(resolve(path)));
  return Promise.all(
    paths.sort().map(async (found) => {
      const { size, mtimeMs } = await stat(found);
      const partitions = partitionsOf(relative(root, dirname(found)));
      const below = relative(root, found).replaceAll(sep, "/");
      return {
        path: found,
        name: nameOf(found),
        relative: below,
        size,
        modifiedMs: Math.floor(mtimeMs),
        partitions,
      };
    }),
  );
}

async function expand(path: string, pattern: string, name: string) {
  const stats = await maybeStat(path);
  if (stats?.isFile()) return { root: dirname(path), paths: [path] };
  if (stats?.isDirectory()) return { root: path, paths: await match(path, [`**/${pattern}`]) };
  if (stats)
    throw new AssayError(`${name} is neither a file nor a folder. Save its content to a file first.`);

  // The part that exists is taken literally, so a folder called `exports (2) [old]` needs no escaping.
  let root = dirname(path);
  while (root !== dirname(root) && !(await maybeStat(root))) root = dirname(root);
  const rest = relative(root, path).split(sep);
  if (!/[*?[{]/.test(rest[0] ?? "")) throw new AssayError(`There is no file or folder at ${name}.`);
  return { root, paths: await match(root, [rest.join("/"), `${rest.join("/")}/**/${pattern}`]) };
}

async function match(root: string, patterns: string[]): Promise<string[]> {
  const found = await glob(patterns, { cwd: root, caseSensitiveMatch: false, expandDirectories: false });
  const isData = (file: string) => !file.split("/").some((part) => notData.test(part) && !part.includes("="));
  return found.filter(isData).map((file) => join(root, file));
}

export async function maybeStat(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return undefined;
    throw error;
  }
}

function partitionsOf(folder: string): SourceFile["partitions"] {
  const pairs = folder.split(sep).flatMap((part) => {
    const [, key, value] = /^([^=]+)=(.*)$/.exec(part) ?? [];
    if (key === undefined || value === undefined) return [];
    return [[unescape(key), value === "__HIVE_DEFAULT_PARTITION__" ? null : unescape(value)] as const];
  });
  return Object.fromEntries(pairs);
}

function unescape(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

export async function isUnchanged(file: SourceFile): Promise<boolean> {
  const stats = await maybeStat(file.path);
  return stats?.size === file.size && Math.floor(stats.mtimeMs) === file.modifiedMs;
}

/** A file that is still being written would be loaded in part and then counted as done. */
export async function checkUnchanged(file: SourceFile): Promise<void> {
  if (!(await isUnchanged(file)))
    throw new AssayError(`${file.name} changed while it was being read. Try again when it is complete.`);
}
