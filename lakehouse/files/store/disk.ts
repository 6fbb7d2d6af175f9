import type { Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, join, relative, sep } from "node:path";
import { glob } from "tinyglobby";
import { AssayError, hasCode } from "../../error.js";
import { resolvePath } from "../../volumes.js";
import { moveFile } from "./move.js";
import { isData, isGlob, partitionsOf } from "./names.js";
import type { SourceFile, Store } from "./store.js";

export function diskStore(warehouse: string): Store {
  const volumes = resolvePath(warehouse, "/Volumes") + sep;
  const nameOf = (path: string) =>
    path.startsWith(volumes) ? `/Volumes/${slashed(path.slice(volumes.length))}` : path;
  return {
    async list(path, pattern = "*") {
      if (/^(?!file:)\w\w+:\/\//.test(path))
        throw new AssayError(
          `Files can be read from a disk or from s3://, not from ${path.replace(/:.*/s, "")}://. Download them first.`,
        );
      const { root, paths } = await expand(resolvePath(warehouse, path), pattern, nameOf);
      const files = await Promise.all(paths.sort().map((found) => maybeDescribe(root, found, nameOf(found))));
      return files.filter((file) => !!file);
    },
    fetch: () => Promise.resolve(),
    isUnchanged,
    async archive(file, folder) {
      if (!(await isUnchanged(file))) return;
      await moveFile(file.path, join(folder, file.relative)).catch(async (error: unknown) => {
        // Another run may have archived it first.
        if (await maybeStat(file.path)) throw error;
      });
    },
  };
}

async function maybeDescribe(root: string, path: string, name: string): Promise<SourceFile | undefined> {
  const stats = await maybeStat(path);
  if (!stats) return undefined;
  const { size, mtimeMs, ctimeMs } = stats;
  const below = slashed(relative(root, path));
  // A copy can keep a modification time, but no program can set the change time.
  const stamp = `${size}:${mtimeMs}:${ctimeMs}`;
  return {
    path,
    name,
    relative: below,
    size,
    modifiedMs: Math.floor(mtimeMs),
    stamp,
    partitions: partitionsOf(below),
  };
}

async function expand(path: string, pattern: string, nameOf: (path: string) => string) {
  const stats = await maybeStat(path);
  if (stats?.isFile()) return { root: dirname(path), paths: [path] };
  if (stats?.isDirectory()) return { root: path, paths: await match(path, [`**/${pattern}`]) };
  if (stats)
    throw new AssayError(`${nameOf(path)} is neither a file nor a folder. Save its content to a file first.`);

  // The part that exists is taken literally, so a folder called `exports (2) [old]` needs no escaping.
  let root = dirname(path);
  while (root !== dirname(root) && !(await maybeStat(root))) root = dirname(root);
  const rest = relative(root, path).split(sep);
  if (!isGlob(rest[0] ?? "")) throw new AssayError(`There is no file or folder at ${nameOf(path)}.`);
  return { root, paths: await match(root, [rest.join("/"), `${rest.join("/")}/**/${pattern}`]) };
}

async function match(root: string, patterns: string[]): Promise<string[]> {
  const found = await glob(patterns, { cwd: root, caseSensitiveMatch: false, expandDirectories: false });
  return found.filter(isData).map((file) => join(root, file));
}

async function isUnchanged(file: SourceFile): Promise<boolean> {
  const stats = await maybeStat(file.path);
  return stats?.size === file.size && Math.floor(stats.mtimeMs) === file.modifiedMs;
}

export async function maybeStat(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return undefined;
    throw error;
  }
}

function slashed(path: string): string {
  return path.replaceAll(sep, "/");
}
