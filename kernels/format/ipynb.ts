// Jupyter's notebook format, version 4: https://nbformat.readthedocs.io/en/latest/format_description.html
import { AssayError, messageOf } from "../../lakehouse/error.js";
import type { Output } from "../client/outputs.js";
import { type Cell, fromCode, type Notebook, toCode } from "./notebook.js";

export const ASSAY_KERNEL = { name: "assay", language: "typescript" };

interface StoredCell {
  cell_type?: unknown;
  source?: unknown;
  metadata?: { title?: unknown } | null;
}

interface StoredNotebook {
  nbformat?: unknown;
  cells?: unknown;
  metadata?: { kernelspec?: { name?: unknown; language?: unknown }; language_info?: { name?: unknown } };
}

export function isTypeScript({ kernel = ASSAY_KERNEL }: Notebook): boolean {
  return /^(typescript|javascript)$/i.test(kernel.language);
}

export function parseIpynb(text: string, file: string): Notebook {
  const stored = parseJson(text, file);
  if (typeof stored?.nbformat === "number" && stored.nbformat !== 4) {
    throw new AssayError(
      `${file} is in notebook format ${stored.nbformat}, and Assay reads format 4. Save it again from Jupyter.`,
    );
  }
  if (!Array.isArray(stored?.cells))
    throw new AssayError(`${file} is not a Jupyter notebook: it has no list of "cells".`);
  const { kernelspec, language_info } = stored.metadata ?? {};
  const language = [kernelspec?.language, language_info?.name, kernelspec?.name].find(
    (value) => typeof value === "string",
  );
  const name = typeof kernelspec?.name === "string" ? kernelspec.name : language;
  const notebook: Notebook = { cells: [] };
  if (name && language)
    notebook.kernel = { name, language: /^(assay|tslab|jslab)$/.test(name) ? "typescript" : language };
  notebook.cells = (stored.cells as (StoredCell | null)[]).map((cell, i) =>
    parseCell(cell ?? {}, isTypeScript(notebook), `${file}, cell ${i + 1}`),
  );
  return notebook;
}

export function serializeIpynb(
  { cells, kernel = ASSAY_KERNEL }: Notebook,
  outputsOf: (cell: number) => Output[] = () => [],
): string {
  const stored = cells.map((cell, i) => {
    const common = { id: `cell-${i + 1}`, metadata: cell.title === undefined ? {} : { title: cell.title } };
    const lines = (text: string) => text.split(/(?<=\n)/).filter(Boolean);
    if (cell.language === "markdown") return { cell_type: "markdown", ...common, source: lines(cell.source) };
    return {
      cell_type: "code",
      ...common,
      execution_count: null,
      source: lines(toCode(cell)),
      outputs: outputsOf(i),
    };
  });
  const kernelspec = { ...kernel, display_name: kernel.name === ASSAY_KERNEL.name ? "Assay" : kernel.name };
  const metadata = { kernelspec, language_info: { name: kernel.language } };
  return `${JSON.stringify({ cells: stored, metadata, nbformat: 4, nbformat_minor: 5 }, null, 1)}\n`;
}

function parseJson(text: string, file: string): StoredNotebook | null {
  try {
    return JSON.parse(text) as StoredNotebook | null;
  } catch (cause) {
    const position = /at position (\d+)/.exec(messageOf(cause))?.[1];
    const line = text.slice(0, position === undefined ? undefined : Number(position)).split("\n").length;
    throw new AssayError(
      `${file}${position === undefined ? "" : `:${line}`}: this is not valid JSON. ${messageOf(cause)}`,
      { cause },
    );
  }
}

function parseCell({ cell_type, source, metadata }: StoredCell, ours: boolean, where: string): Cell {
  const lines: unknown[] = Array.isArray(source) ? source : [source];
  if (!lines.every((line) => typeof line === "string"))
    throw new AssayError(`${where}: "source" must be text or a list of lines.`);
  const text = lines.join("").replace(/\r\n?/g, "\n");
  const heading = typeof metadata?.title === "string" ? { title: metadata.title } : {};
  if (cell_type === "markdown" || cell_type === "raw")
    return { ...heading, language: "markdown", source: text };
  if (cell_type !== "code") throw new AssayError(`${where}: "cell_type" must be code, markdown or raw.`);
  if (!ours) return { ...heading, language: "typescript", source: text, foreignCode: text };
  const { language, source: body } = fromCode(text);
  return { ...heading, language, source: body };
}
