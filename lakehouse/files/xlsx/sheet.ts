import { AssayError, messageOf } from "../../error.js";
import type { Row } from "../csv/parse.js";
import { checkColumnCount } from "../limits.js";
import { Archive } from "./archive.js";
import { isCellText, readWorkbook, unescapeText, type Workbook } from "./workbook.js";

interface SheetRequest {
  path: string;
  /** The file's name in messages. */
  name: string;
  sheet?: string;
  warn: (message: string) => void;
}

/** The rows of a worksheet, with each cell as text. A formula gives the value that it last had. */
export async function* readSheet(request: SheetRequest): AsyncGenerator<Row[]> {
  let archive: Archive | undefined;
  try {
    archive = await Archive.open(request.path);
    const workbook = await readWorkbook(archive);
    yield* readRows(archive, workbook, chooseSheet(workbook, request), request.name);
  } catch (cause) {
    if (cause instanceof AssayError) throw cause;
    throw new AssayError(`Cannot read ${request.name} as an xlsx workbook: ${messageOf(cause)}`, { cause });
  } finally {
    archive?.close();
  }
}

function chooseSheet({ sheets }: Workbook, { name, sheet, warn }: SheetRequest): string {
  if (sheets.length === 0)
    throw new AssayError(`${name} is a zip file but not an xlsx workbook. Unpack it first.`);
  const visible = sheets.filter(({ hidden }) => !hidden);
  const chosen =
    sheet === undefined ? visible[0] : sheets.find((one) => one.name.toLowerCase() === sheet.toLowerCase());
  const names = sheets.map((one) => `"${one.name}"`).join(", ");
  if (!chosen) throw new AssayError(`${name} has no sheet "${sheet ?? ""}". Its sheets are ${names}.`);
  if (sheet === undefined && visible.length > 1)
    warn(
      `${name} has the sheets ${names}. Only the first was read; the sheet option (--sheet) picks another.`,
    );
  return chosen.part;
}

async function* readRows(
  archive: Archive,
  workbook: Workbook,
  part: string,
  name: string,
): AsyncGenerator<Row[]> {
  const parents: string[] = [];
  let line = 0;
  let fields: string[] = [];
  let cell: Partial<Record<string, string>> = {};
  let text = "";
  for await (const events of archive.read(part)) {
    const rows: Row[] = [];
    for (const event of events) {
      if (event.kind === "text") text += isCellText(parents) ? event.text : "";
      else if (event.kind === "open") {
        parents.push(event.name);
        if (event.name === "row") [line, fields] = [Number(event.attributes.r ?? line + 1), []];
        if (event.name === "c") [cell, text] = [event.attributes, ""];
      } else if (parents.pop() === "c") {
        const index = cell.r === undefined ? fields.length : columnIndex(cell.r);
        if (text === "" && cell.r !== undefined) continue;
        checkColumnCount(index + 1, name);
        while (fields.length < index) fields.push("");
        fields[index] = cellText(text, cell, workbook);
      } else if (event.name === "row") rows.push({ line, fields, text: fields.join("\t") });
    }
    yield rows;
  }
}

function columnIndex(reference: string): number {
  const letters = Buffer.from(reference.replace(/\d+$/, "").toUpperCase());
  return letters.reduce((index, letter) => index * 26 + letter - 64, 0) - 1;
}

function cellText(
  text: string,
  { t: type = "n", s: style = "0" }: Partial<Record<string, string>>,
  workbook: Workbook,
): string {
  if (text === "") return "";
  if (type === "s") return workbook.sharedStrings[Number(text)] ?? "";
  if (type === "b") return String(text === "1");
  if (type === "n") return (workbook.numberReaders[Number(style)] ?? String)(Number(text));
  return unescapeText(text);
}
