import {
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ignore from "ignore";
import { AssayError } from "../../lakehouse/error.js";
import { isInside } from "../../lakehouse/volumes.js";
import { type Bundle, innerAction } from "../bundle/model.js";

const MAX_BYTES = 2 ** 30;

export interface Sources {
  /** The nearest folder that holds all the files. */
  base: string;
  files: string[];
}

/** The bundle's folder, and the folder of any notebook outside it, without what git would ignore. */
export function findSources({ root, files, jobs }: Bundle, warehouse: string): Sources {
  const needed = [
    ...files,
    ...jobs
      .flatMap(({ tasks }) => tasks.map(innerAction))
      .flatMap((action) => (action.kind === "notebook" ? [action.file] : [])),
  ];
  const folders = [
    ...new Set([root, ...needed.filter((file) => !isInside(root, file)).map((file) => dirname(file))]),
  ];
  let base = root;
  while (!folders.every((folder) => isInside(base, folder)) && base !== dirname(base)) base = dirname(base);

  const found = [...new Set([...folders.flatMap((folder) => walk(folder, warehouse)), ...needed])];
  const sizes = found.map((file) => ({ file, size: statSync(file).size })).sort((a, b) => b.size - a.size);
  if (sizes.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES) {
    throw new AssayError(
      `The bundle's files pass the limit of 1 GiB, and the largest is ${sizes[0]?.file ?? ""}. List data in .gitignore to leave it out.`,
    );
  }
  return { base, files: found };
}

function walk(root: string, warehouse: string): string[] {
  const rules = join(root, ".gitignore");
  const ignored = ignore()
    .add([".*/", "node_modules/"])
    .add(existsSync(rules) ? readFileSync(rules, "utf8") : "");
  const visited = new Set(existsSync(warehouse) ? [realpathSync(warehouse)] : []);

  function visit(path: string): string[] {
    const stats = statSync(path, { throwIfNoEntry: false });
    const name = relative(root, path).replaceAll(sep, "/");
    if (!stats || (name && ignored.ignores(stats.isDirectory() ? `${name}/` : name))) return [];
    if (!stats.isDirectory()) return stats.isFile() ? [path] : [];
    if (visited.has(realpathSync(path))) return [];
    visited.add(realpathSync(path));
    return readdirSync(path).flatMap((entry) => visit(join(path, entry)));
  }
  return visit(root);
}

/** Packages are not copied. A link lets the frozen notebooks import the ones that the bundle has installed. */
export function copySources({ base, files }: Sources, root: string, destination: string): void {
  const copyOf = (path: string) => join(destination, relative(base, path));
  for (const file of files) {
    mkdirSync(dirname(copyOf(file)), { recursive: true });
    copyFileSync(file, copyOf(file), constants.COPYFILE_FICLONE);
  }
  let folder = root;
  while (!existsSync(join(folder, "node_modules")) && folder !== dirname(folder)) folder = dirname(folder);
  const [packages, link] = [join(folder, "node_modules"), join(destination, "node_modules")];
  if (existsSync(packages) && !existsSync(link)) symlinkSync(packages, link, "junction");
}
