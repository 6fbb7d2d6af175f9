import { posix } from "node:path";
import type { Archive } from "./archive.js";
import { builtInFormat, numberReader } from "./numbers.js";

export interface Workbook {
  sheets: { name: string; part: string; hidden: boolean }[];
  sharedStrings: string[];
  /** By a cell's style number. */
  numberReaders: ((value: number) => string)[];
}

/** Cells refer to a workbook's texts by number, so those have to be held in memory. */
const maxSharedStringBytes = 256 * 2 ** 20;

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const book = await findElements(archive, "xl/workbook.xml");
  const links = await findElements(archive, "xl/_rels/workbook.xml.rels");
  const styles = await findElements(archive, "xl/styles.xml");

  const sheets = book("sheets/sheet").map((sheet) => {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1];
    const target = links("Relationships/Relationship").find((link) => link.Id === id)?.Target ?? "";
    const hidden = (sheet.state ?? "visible") !== "visible";
    return { name: sheet.name ?? "", part: posix.resolve("/xl", target).slice(1), hidden };
  });
  const from1904 = ["1", "true"].includes(book("workbook/workbookPr")[0]?.date1904 ?? "");
  const formats = new Map(styles("numFmts/numFmt").map((format) => [format.numFmtId, format.formatCode]));
  const numberReaders = styles("cellXfs/xf").map(({ numFmtId }) =>
    numberReader(formats.get(numFmtId) ?? builtInFormat(Number(numFmtId)), from1904),
  );
  return { sheets, numberReaders, sharedStrings: await readSharedStrings(archive) };
}

/** Looks up the attributes of a small part's elements by `parent/name`. */
async function findElements(archive: Archive, part: string) {
  const found = new Map<string, Partial<Record<string, string>>[]>();
  const parents: string[] = [];
  for await (const events of archive.read(part))
    for (const event of events) {
      if (event.kind === "close") parents.pop();
      if (event.kind !== "open") continue;
      const path = `${parents.at(-1) ?? ""}/${event.name}`;
      if (!found.has(path)) found.set(path, []);
      found.get(path)?.push(event.attributes);
      parents.push(event.name);
    }
  return (path: string) => found.get(path) ?? [];
}

async function readSharedStrings(archive: Archive): Promise<string[]> {
  const part = "xl/sharedStrings.xml";
  if ((archive.maybeSize(part) ?? 0) > maxSharedStringBytes)
    throw new Error(`its texts are past the limit of ${maxSharedStringBytes / 2 ** 20} MiB`);
  const strings: string[] = [];
  const parents: string[] = [];
  let text = "";
  for await (const events of archive.read(part))
    for (const event of events) {
      if (event.kind === "open") parents.push(event.name);
      else if (event.kind === "text") text += isCellText(parents) ? event.text : "";
      else if (parents.pop() === "si") {
        strings.push(unescapeText(text));
        text = "";
      }
    }
  return strings;
}

/** `rPh` holds a guide to pronunciation, which is no part of the value. */
export function isCellText(parents: string[]): boolean {
  return parents.at(-1) === "v" || (parents.at(-1) === "t" && parents.at(-2) !== "rPh");
}

export function unescapeText(text: string): string {
  return text
    .replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}
