import { writeFile } from "node:fs/promises";
import type { SourceFile } from "../store/store.js";
import { nestedTooDeeply } from "../limits.js";
import type { PreparedFile, ReadContext } from "../prepared.js";
import { readLines, readText } from "../text/decode.js";
import { inspectText } from "../text/inspect.js";
import { hasTooDeepLine, isTooDeep } from "./nesting.js";
import { JsonSplitter } from "./split.js";

const SAMPLED_RECORDS = 20;

export async function prepareJson(source: SourceFile, context: ReadContext): Promise<PreparedFile> {
  const { encoding, plain, newline, gzip, head } = await inspectText(
    source,
    context,
    (block) => !hasTooDeepLine(block),
  );
  const lines = head.filter((line) => !/^\s*(\/\/|```|$)/.test(line));
  const byLine = isOneRecordALine(lines);
  const records = byLine ? lines : new JsonSplitter(source.name).push(head.join("\n"));
  const firstRecords = records
    .slice(0, SAMPLED_RECORDS)
    .map(maybeParse)
    .filter((record) => !!record);
  const wrapper =
    records.length <= 1 ? /^\s*\{\s*("[^"]{1,80}")\s*:\s*\[\s*\{/.exec(lines.join("\n"))?.[1] : undefined;
  if (wrapper)
    context.warn(
      `${source.name} is one object, and so one record. To read the items of ${wrapper}, save that array alone.`,
    );
  if (byLine && plain)
    return { source, path: source.path, layout: { format: "json", newline, gzip }, firstRecords };

  const path = context.scratchPath(".ndjson");
  await writeFile(path, byLine ? copyLines(source, encoding) : splitRecords(source, encoding, context));
  return { source, path, layout: { format: "json", newline: "\n", gzip: false }, firstRecords };
}

/** Decided from the content, since people give either layout either extension. */
function isOneRecordALine([first = "", second]: string[]): boolean {
  if (first.trimStart().startsWith("["))
    return second !== undefined && maybeParse(first) !== undefined && !/^\s*\[\s*\{/.test(first);
  if (maybeParse(first) !== undefined || maybeParse(second ?? "") !== undefined) return true;
  const isIndentedObject = /^\s*\{/.test(first) && /^\s*["}]/.test(second ?? "");
  return !isIndentedObject && !/\}\s*,?\s*\{.*\}\s*$|\},\s*$/.test(first);
}

function maybeParse(line: string): object | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return typeof value === "object" && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Blank and broken lines are kept, so that a line of the copy is the same line of the file. */
async function* copyLines(source: SourceFile, encoding: string): AsyncGenerator<string> {
  let count = 0;
  for await (const lines of readLines(source, encoding)) {
    const deep = lines.findIndex(isTooDeep);
    if (deep >= 0) throw nestedTooDeeply({ file: source.name, line: count + deep + 1 });
    count += lines.length;
    yield join(lines.map((line) => line.replace(/^\ufeff/, "")));
  }
}

async function* splitRecords(
  source: SourceFile,
  encoding: string,
  { warn }: ReadContext,
): AsyncGenerator<string> {
  const splitter = new JsonSplitter(source.name);
  for await (const text of readText(source, encoding)) yield join(splitter.push(text));
  yield join(splitter.flush());
  if (splitter.unfinished) warn(`${source.name} ends before its JSON does. It may have been cut short.`);
}

/** An engine reads lines as CSV with U+0001 for a delimiter, so none may be left in them. */
function join(records: string[]): string {
  return records.map((record) => `${record.replaceAll("\x01", "\\u0001")}\n`).join("");
}
