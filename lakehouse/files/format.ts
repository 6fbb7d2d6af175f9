import { extname } from "node:path";
import { AssayError } from "../error.js";
import type { FileFormat } from "./options.js";

const byExtension: Partial<Record<string, FileFormat>> = {
  ".csv": "csv",
  ".tsv": "tsv",
  ".tab": "tsv",
  ".json": "json",
  ".ndjson": "ndjson",
  ".jsonl": "ndjson",
  ".parquet": "parquet",
  ".xlsx": "xlsx",
};

/** A binary format, by the bytes that it starts with. They are surer than a file's name. */
export function maybeBinaryFormat(name: string, head: Buffer): "parquet" | "xlsx" | undefined {
  const start = head.toString("hex", 0, 5);
  if (start.startsWith("504b0304")) return "xlsx";
  if (start === "5041523115") return "parquet";
  if (start.startsWith("d0cf11e0"))
    throw new AssayError(`${name} is an old or password-protected Excel file. Save it as xlsx or CSV.`);
  return undefined;
}

export function maybeNamedFormat(name: string): FileFormat | undefined {
  return byExtension[extname(name.replace(/\.gz$/i, "")).toLowerCase()];
}

/** The format of a text file whose name does not give it. */
export function sniffTextFormat(text: string): "json" | "csv" {
  return /^\s*(\{|\[\s*[{\]])/.test(text) ? "json" : "csv";
}

export function checkIsText(name: string, text: string): void {
  const start = text.slice(0, 4096);
  const controls = start.replace(/[^\p{Cc}]|[\t\n\r\0]/gu, "").length;
  let kind: string | undefined;
  if (/^\s*<(\?xml|!doctype|html)/i.test(start)) kind = "XML or HTML";
  else if (controls > 2 + start.length / 25 || start.startsWith("%PDF") || /^\0{8}/.test(start))
    kind = "binary data";
  if (kind)
    throw new AssayError(
      `${name} holds ${kind}, not CSV, TSV, JSON, Parquet or xlsx. ` +
        "To leave it out of a folder, set the pattern option (--pattern).",
    );
}
