// Notebooks and scripts in other languages, which Assay runs but does not edit.
import { tokenize } from "../../lakehouse/sql/tokenize.js";
import type { Cell, Notebook } from "./notebook.js";
import { parseSource } from "./source.js";

/** The source format with another language's comment mark, such as `# COMMAND ----------`. */
function parseCells(text: string, mark: string): Cell[] {
  const directive = new RegExp(
    `^${mark}(?= (?:Databricks notebook source|COMMAND -{5}|DBTITLE |MAGIC\\b))`,
    "gm",
  );
  return parseSource(text.replace(directive, "//")).cells.map(({ stored, ...cell }) => cell);
}

export function parseScript(text: string, language: string, mark: string): Notebook {
  const cells = parseCells(text, mark).map((cell) =>
    cell.language === "typescript" ? { ...cell, foreignCode: cell.source } : cell,
  );
  return { cells, kernel: { name: language, language } };
}

/** Each statement becomes a cell, so that an error has its line. */
export function parseSqlFile(text: string): Notebook {
  return {
    cells: parseCells(text, "--").flatMap((cell) =>
      cell.language === "typescript" ? splitSql(cell) : [cell],
    ),
  };
}

function splitSql({ source, line = 1, title }: Cell): Cell[] {
  const cells: Cell[] = [];
  let open: Cell | undefined;
  for (const { kind, text } of tokenize(source)) {
    if (!open && text !== ";" && kind !== "space" && kind !== "comment") {
      open = { language: "sql", source: "", line, title: cells.length === 0 ? title : undefined };
      cells.push(open);
    }
    if (text === ";") open = undefined;
    if (open) open.source += text;
    line += text.split("\n").length - 1;
  }
  return cells;
}
