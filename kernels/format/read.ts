import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import { parseIpynb } from "./ipynb.js";
import type { Notebook } from "./notebook.js";
import { parseSource } from "./source.js";
import { readText } from "./text.js";

const MAX_MEBIBYTES = 200;

export const NOTEBOOK_EXTENSIONS = [".nb.ts", ".ipynb"];

/** The notebook at a path that may leave its extension out. */
export function maybeNotebook(path: string): string | undefined {
  const isFile = (file: string) => existsSync(file) && statSync(file).isFile();
  return ["", ...NOTEBOOK_EXTENSIONS, ".ts"].map((extension) => path + extension).find(isFile);
}

export function findNotebook(path: string): string {
  const file = maybeNotebook(path);
  if (file) return file;
  const siblings = statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()
    ? readdirSync(dirname(path))
    : [];
  throw new AssayError(`There is no notebook at ${path}.${didYouMean(basename(path), siblings)}`);
}

export function isRunnable(file: string): boolean {
  return /\.(ts|ipynb)$/i.test(file);
}

export function readNotebook(file: string): Notebook {
  if (!isRunnable(file))
    throw new AssayError(`${file} is not a notebook that Assay runs. Those are .nb.ts and .ipynb files.`);
  const text = readText(file, MAX_MEBIBYTES);
  return /\.ipynb$/i.test(file) ? parseIpynb(text, file) : parseSource(text);
}
