// Finds the workspace's own Assay and a Node to run it. The extension holds neither.
import { execFile } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";

export interface Installation {
  node: string;
  /** The folder of the `assay` package. */
  root: string;
}

export type Lack = "noFolder" | "untrusted" | "noNode" | "noAssay" | "notBuilt";

export const LACKS: Record<Lack, string> = {
  noFolder: "Open a folder to run notebooks and jobs.",
  untrusted: "Assay runs no code in a workspace that is not trusted.",
  noNode: "Assay needs Node 20.19 or later. Install it, or set assay.nodePath.",
  noAssay: "Assay is not installed in this workspace. The Assay side bar says how to install it.",
  notBuilt: "This checkout of Assay is not built. Run `npm install` in it.",
};

export interface Settings {
  nodePath: string;
  packagePath: string;
}

export async function findInstallation(
  folder: string,
  { nodePath, packagePath }: Settings,
): Promise<Installation | Lack> {
  const node = nodePath || "node";
  if (!(await isRecentNode(node))) return "noNode";
  const root = (packagePath ? [resolve(folder, packagePath)] : [...findAbove(folder), ...findGlobal()]).find(
    isAssay,
  );
  if (root === undefined) return "noAssay";
  return existsSync(join(root, "dist", "bundle.js")) ? { node, root } : "notBuilt";
}

async function isRecentNode(node: string): Promise<boolean> {
  const { stdout } = await promisify(execFile)(node, ["--version"]).catch(() => ({ stdout: "" }));
  const [major = 0, minor = 0] = stdout.slice(1).split(".").map(Number);
  return major > 20 || (major === 20 && minor >= 19);
}

function findAbove(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : findAbove(dirname(folder));
  return [join(folder, "node_modules", "assay"), folder, ...above];
}

/** npm links a global command to its package's `dist/`. On Windows it puts `node_modules` beside the command. */
function findGlobal(): string[] {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => existsSync(join(folder, "assay")))
    .flatMap((folder) => [
      resolve(realpathSync(join(folder, "assay")), "..", ".."),
      join(folder, "node_modules", "assay"),
    ]);
}

/** The name alone will not do: the public registry has an unrelated package of that name. */
function isAssay(folder: string): boolean {
  try {
    const { name, bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as {
      name?: string;
      bin?: { bundle?: string };
    };
    return name === "assay" && bin?.bundle !== undefined;
  } catch {
    return false;
  }
}
