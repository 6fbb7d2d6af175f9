import { writeFile } from "node:fs/promises";
import { AssayError } from "../../error.js";
import type { SourceFile } from "../store/store.js";
import { checkColumnCount } from "../limits.js";
import type { PreparedFile, ReadContext } from "../prepared.js";
import { commonest } from "./delimiter.js";
import { headRows, isTotalsRow, looksLikeData, maybeHeader } from "./header.js";
import { countFilled, type Row } from "./parse.js";

export interface Heading {
  names: string[];
  /** The header's line, or 0 in a file that has none. */
  line: number;
}

/** Writes a table's rows as plain CSV, each with its line and anything that is wrong with it. */
export async function cleanTable(
  source: SourceFile,
  batches: AsyncGenerator<Row[]>,
  style: PreparedFile["style"],
  context: ReadContext,
): Promise<PreparedFile | undefined> {
  const head: Row[] = [];
  while (head.length < headRows) {
    const batch = await batches.next();
    if (batch.done) break;
    for (const row of batch.value) if (countFilled(row) > 0) head.push(row);
  }
  // A worksheet stores no empty cells, so its rows are never too short.
  const pad = (row: Row, width: number) => {
    while (style === "workbook" && row.fields.length < width) row.fields.push("");
  };
  const widest = head.reduce((most, row) => Math.max(most, row.fields.length), 0);
  for (const row of head) pad(row, widest);

  const heading = maybeHeading(source, head.slice(0, headRows), context);
  if (!heading) return undefined;
  const { names, line: headerLine } = heading;
  const [skipped] = head;
  if (skipped && skipped.line < headerLine)
    context.warn(
      `${source.name}: the header is on line ${headerLine}. ` +
        `What stands above it ("${skipped.text.slice(0, 60).trim()}") was left out.`,
    );

  async function* lines() {
    let held: Row | undefined;
    const encodeAll = (rows: Row[]) => {
      let text = "";
      for (const row of rows) {
        if (row.line <= headerLine || row.fields.every((field) => field.trim() === "")) continue;
        pad(row, names.length);
        if (held) text += encode(held, names.length);
        held = row;
      }
      return text;
    };
    yield encodeAll(head);
    for await (const rows of batches) yield encodeAll(rows);
    if (held) yield encode(isTotalsRow(held) ? { ...held, problem: "a row of totals" } : held, names.length);
  }
  const path = context.scratchPath(".csv");
  await writeFile(path, lines());
  const width = names.length + 3;
  const layout = {
    format: "csv",
    delimiter: ",",
    width,
    inPlace: false,
    newline: "\n",
    gzip: false,
  } as const;
  return { source, path, layout, header: names, style };
}

/** A table's column names. A file with no rows has none. */
export function maybeHeading(
  source: SourceFile,
  head: Row[],
  { options, warn }: ReadContext,
): Heading | undefined {
  if (options.header === false) {
    const width = commonest(head.filter((row) => countFilled(row) > 0).map((row) => row.fields.length));
    const declared = Object.keys(options.columns ?? {});
    checkColumnCount(width, source.name);
    return width > 0
      ? { names: Array.from({ length: width }, (_, i) => declared[i] ?? `_c${i}`), line: 0 }
      : undefined;
  }
  const header = maybeHeader(head);
  if (!header) return undefined;
  if (header.problem)
    throw new AssayError(`${source.name}:${header.line}: in the header, ${header.problem}.`);
  checkColumnCount(header.fields.length, source.name);
  if (options.header === undefined && looksLikeData(header))
    warn(
      `${source.name}: line ${header.line} was taken as the header but looks like data. ` +
        "If the file has no header, set the header option to false (--no-header).",
    );
  return { names: header.fields, line: header.line };
}

function encode({ line, fields, text, problem }: Row, width: number): string {
  const fits =
    fields.length === width || (fields.length > width && fields.slice(width).join("").trim() === "");
  if (fits && problem === undefined) return `${line},,,${fields.slice(0, width).map(quote).join(",")}\n`;
  const reason = problem ?? `expected ${width} fields but found ${fields.length}`;
  return `${line},${quote(reason)},${quote(text)}${",".repeat(width)}\n`;
}

function quote(field: string): string {
  return /[",\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
}
