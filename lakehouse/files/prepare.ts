import { writeFile } from "node:fs/promises";
import { cleanTable } from "./csv/clean.js";
import { prepareCsv } from "./csv/prepare.js";
import type { SourceFile } from "./store/store.js";
import { maybeBinaryFormat, maybeNamedFormat, sniffTextFormat } from "./format.js";
import { prepareJson } from "./json/prepare.js";
import type { PreparedFile, ReadContext } from "./prepared.js";
import { isGzipped, readBytes, readHead } from "./text/bytes.js";

/** Makes a file ready for an engine to scan. One with nothing in it gives nothing. */
export async function maybePrepare(
  source: SourceFile,
  context: ReadContext,
): Promise<PreparedFile | undefined> {
  const head = await readHead(source);
  if (head.length === 0) return undefined;
  const binary = maybeBinaryFormat(source.name, head);
  const named = context.options.format ?? maybeNamedFormat(source.name);
  const format =
    binary ?? named ?? sniffTextFormat(head.toString("latin1", 0, 4096).replace(/[\0\x80-\xff]/g, ""));
  switch (format) {
    case "json":
    case "ndjson":
      return prepareJson(source, context);
    case "parquet":
      return { source, path: await unpack(source, context), layout: { format } };
    case "xlsx": {
      const { readSheet } = await import("./xlsx/sheet.js");
      const request = {
        path: await unpack(source, context),
        name: source.name,
        sheet: context.options.sheet,
      };
      return cleanTable(source, readSheet({ ...request, warn: context.warn }), "workbook", context);
    }
    default:
      return prepareCsv(source, format === "tsv" ? "\t" : ",", context);
  }
}

/** Parquet and xlsx are read from the end, which gzip does not allow. */
async function unpack(source: SourceFile, context: ReadContext): Promise<string> {
  if (!(await isGzipped(source))) return source.path;
  const path = context.scratchPath(".unpacked");
  await writeFile(path, readBytes(source));
  return path;
}
