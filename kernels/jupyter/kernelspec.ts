// Where Jupyter keeps kernels: https://jupyter-client.readthedocs.io/en/stable/kernels.html#kernel-specs
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import { ASSAY_KERNEL } from "../format/ipynb.js";
import { packagePath } from "../package.js";

export interface KernelSpec {
  /** `{connection_file}` in it is replaced. */
  argv: string[];
  env?: Record<string, string>;
  interrupt_mode?: "signal" | "message";
}

export function userDataFolder(env = process.env): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32") return join(env.APPDATA ?? homedir(), "jupyter");
  return join(env.XDG_DATA_HOME ?? join(homedir(), ".local", "share"), "jupyter");
}

export function prefixDataFolder(prefix: string): string {
  return join(prefix, "share", "jupyter");
}

/** The folder of each installed kernel, by name. With no Python to ask, the prefixes are those on the `PATH`. */
export function findKernelFolders(env = process.env): Map<string, string> {
  const split = (list = "") => list.split(delimiter).filter(Boolean);
  const active = [env.VIRTUAL_ENV, env.CONDA_PREFIX].filter((prefix) => prefix !== undefined);
  const others = [...split(env.PATH).flatMap((folder) => [dirname(folder), folder]), "/usr/local", "/usr"];
  const folders = [
    ...split(env.JUPYTER_PATH),
    ...active.map(prefixDataFolder),
    userDataFolder(env),
    ...others.map(prefixDataFolder),
    ...split(env.PROGRAMDATA).map((folder) => join(folder, "jupyter")),
  ].map((folder) => join(folder, "kernels"));
  const found = folders.flatMap((folder) =>
    (existsSync(folder) ? readdirSync(folder) : []).map(
      (name) => [name.toLowerCase(), join(folder, name)] as const,
    ),
  );
  return new Map(found.filter(([, folder]) => existsSync(join(folder, "kernel.json"))).reverse());
}

export function readKernelSpec(folder: string): KernelSpec {
  const file = join(folder, "kernel.json");
  let spec: Partial<KernelSpec> | null;
  try {
    spec = JSON.parse(readFileSync(file, "utf8")) as Partial<KernelSpec> | null;
  } catch (cause) {
    throw new AssayError(`${file} cannot be read: ${messageOf(cause)}`, { cause });
  }
  const [program, ...args] = Array.isArray(spec?.argv) ? spec.argv.map(String) : [];
  if (program === undefined) throw new AssayError(`${file} has no "argv" that says how to start the kernel.`);
  // A bare `python` means the one that the kernel was installed with.
  const prefix = join(folder, "..", "..", "..", "..");
  const beside = [
    join(prefix, "bin", program),
    join(prefix, "Scripts", `${program}.exe`),
    join(prefix, `${program}.exe`),
  ];
  const own = /^python[\d.]*$/.test(program) ? beside.find((path) => existsSync(path)) : undefined;
  return {
    ...spec,
    argv: [own ?? program, ...args].map((arg) => arg.replaceAll("{resource_dir}", () => folder)),
  };
}

/** Registers Assay's kernel in one of Jupyter's data folders, and gives the folder that it made. */
export function installKernelSpec(dataFolder: string): string {
  const folder = join(dataFolder, "kernels", ASSAY_KERNEL.name);
  const spec = {
    argv: [process.execPath, packagePath("dist", "jupyter.js"), "{connection_file}"],
    display_name: "Assay",
    language: ASSAY_KERNEL.language,
    interrupt_mode: "message",
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  return folder;
}
