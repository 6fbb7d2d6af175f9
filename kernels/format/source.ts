// Databricks' source format, `*.nb.ts`. Parsing and then serialising changes no byte.
import { type Cell, fromCode, type Notebook, toCode } from "./notebook.js";

const HEADER = "// Databricks notebook source";
const SEPARATOR = "// COMMAND ----------";

const headerPattern = /^\uFEFF?(?:\/\/ Databricks notebook source[ \t]*(?:\r\n|\r|\n|$))?/;
const separatorPattern = /(?<=^|[\r\n])(\/\/ COMMAND -{5,}[ \t]*(?:\r\n|\r|\n|$))/;
const lineEnd = /\r\n|\r|\n/;
const titlePattern = /^\/\/ DBTITLE ([01]),(.*)$/;
const magicPrefix = /^\/\/ MAGIC(?: |$)/;

export function parseSource(text: string): Notebook {
  let before = headerPattern.exec(text)?.[0] ?? "";
  const pieces = text.slice(before.length).split(separatorPattern);
  const cells: Cell[] = [];
  let line = 1;
  for (let i = 0; i < pieces.length; i += 2) {
    const { leading, body, trailing } = splitBlankLines(pieces[i] ?? "");
    const separator = pieces[i + 1];
    before += leading;
    line += countLineEnds(before);
    const { skipped, ...cell } = parseCell(body);
    const stored = { before, text: body, after: separator === undefined ? trailing : "" };
    cells.push({ ...cell, line: line + skipped, stored });
    line += countLineEnds(body);
    before = trailing + (separator ?? "");
  }
  return { cells };
}

export function serializeSource({ cells }: Notebook): string {
  const storedText = cells.map(({ stored }) => (stored ? stored.before + stored.text + stored.after : ""));
  const eol = lineEnd.exec(storedText.join(""))?.[0] ?? "\n";
  const bodies = cells.map((cell) =>
    isUntouched(cell) ? cell.stored.text : formatCell(cell).replaceAll("\n", eol),
  );
  const join = (before: (cell: Cell, i: number) => string, after: string) =>
    cells.map((cell, i) => before(cell, i) + (bodies[i] ?? "")).join("") + after;
  const usualBefore = (i: number) => (i === 0 ? HEADER + eol : eol + eol + SEPARATOR + eol + eol);

  // Stored spacing suits a cell only while it stays first, or stays after another.
  const kept = join(
    ({ stored }, i) => {
      const suits = stored && stored.before.includes("// COMMAND") === i > 0;
      return suits ? stored.before : usualBefore(i);
    },
    endOfFile(cells, eol),
  );
  const parsed = parseSource(kept).cells;
  const readsBack =
    parsed.length === cells.length && parsed.every(({ stored }, i) => stored?.text === bodies[i]);
  return readsBack ? kept : join((_, i) => usualBefore(i), cells.length > 0 ? eol : HEADER + eol);
}

function endOfFile(cells: Cell[], eol: string): string {
  const last = cells.at(-1);
  if (last?.stored?.after) return last.stored.after;
  const wasLast = last && isUntouched(last) && cells.every(({ stored }) => stored?.after === "");
  return wasLast ? "" : eol;
}

function parseCell(text: string): Pick<Cell, "language" | "source" | "title"> & { skipped: number } {
  const lines = text.split(lineEnd);
  const title = titlePattern.exec(lines[0] ?? "")?.[2];
  if (title !== undefined) lines.shift();
  const heading = title === undefined ? { skipped: 0 } : { title, skipped: 1 };
  const start = lines.findIndex((line) => line.trim() !== "");
  if (!/^\/\/ MAGIC\s+%/.test(lines[start] ?? "")) {
    return { ...heading, language: "typescript", source: lines.join("\n") };
  }
  const { skipped, ...cell } = fromCode(lines.map((line) => line.replace(magicPrefix, "")).join("\n"));
  return { ...heading, ...cell, skipped: heading.skipped + skipped };
}

function formatCell(cell: Cell): string {
  const code = splitBlankLines(toCode(cell).split(lineEnd).join("\n")).body;
  const isMagic = fromCode(code).language !== "typescript";
  const lines = code.split("\n").map((line) => (isMagic ? `// MAGIC${line && ` ${line}`}` : line));
  const title = cell.title ? [`// DBTITLE 1,${cell.title.split(lineEnd).join(" ")}`] : [];
  return [...title, ...(code ? lines : [])].join("\n");
}

function isUntouched(cell: Cell): cell is Cell & Required<Pick<Cell, "stored">> {
  if (!cell.stored) return false;
  const { language, source, title } = parseCell(cell.stored.text);
  return (
    language === cell.language && source === cell.source.split(lineEnd).join("\n") && title === cell.title
  );
}

function splitBlankLines(text: string): { leading: string; body: string; trailing: string } {
  const start = text.length - text.trimStart().length;
  if (start === text.length) return { leading: "", body: "", trailing: text };
  const from = Math.max(text.lastIndexOf("\n", start), text.lastIndexOf("\r", start)) + 1;
  const end = text.trimEnd().length;
  const rest = text.slice(end).search(lineEnd);
  const to = rest === -1 ? text.length : end + rest;
  return { leading: text.slice(0, from), body: text.slice(from, to), trailing: text.slice(to) };
}

function countLineEnds(text: string): number {
  return text.split(lineEnd).length - 1;
}
