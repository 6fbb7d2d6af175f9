import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import { parseIpynb } from "./ipynb.js";
import type { Notebook } from "./notebook.js";
import { parseScript, parseSqlFile } from "./script.js";
import { parseSource } from "./source.js";
import { readText } from "./text.js";

const MAX_MEBIBYTES = 200;

type Parse = (text: string, file: string) => Notebook;

const ownFormats = new Map<string, Parse>([
  [".ts", parseSource],
  [".ipynb", parseIpynb],
  [".sql", parseSqlFile],
]);

const foreignFormats = new Map<string, Parse>([
  [".py", (text) => parseScript(text, "python", "#")],
  [".r", (text) => parseScript(text, "R", "#")],
  [".scala", (text) => parseScript(text, "scala", "//")],
]);

/** The notebook at a path that may leave its extension out. */
export function maybeNotebook(path: string): string | undefined {
  const isFile = (file: string) => existsSync(file) && statSync(file).isFile();
  return ["", ".nb.ts", ...ownFormats.keys(), ...foreignFormats.keys()]
    .map((extension) => path + extension)
    .find(isFile);
}

export function describeMissingNotebook(path: string, asWritten = path, kind = "notebook"): string {
  if (existsSync(path)) return `${asWritten} is a folder, not a ${kind}.`;
  const folder = dirname(path);
  const siblings = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : [];
  return `The ${kind} ${asWritten} does not exist.${didYouMean(basename(path), siblings)}`;
}

export function findNotebook(path: string): string {
  const file = maybeNotebook(path);
  if (file) return file;
  throw new AssayError(describeMissingNotebook(path));
}

/** Whether the file is in a language that Assay's kernel does not speak, and names no kernel itself. */
export function needsKernel(file: string): boolean {
  return foreignFormats.has(extname(file).toLowerCase());
}

export function isRunnable(file: string): boolean {
  return ownFormats.has(extname(file).toLowerCase()) || needsKernel(file);
}

export function readNotebook(file: string): Notebook {
  const extension = extname(file).toLowerCase();
  const parse = ownFormats.get(extension) ?? foreignFormats.get(extension);
  if (!parse)
    throw new AssayError(
      `${file} is not a notebook that Assay runs. Those are .nb.ts, .ipynb and .sql files.`,
    );
  return parse(readText(file, MAX_MEBIBYTES), file);
}
