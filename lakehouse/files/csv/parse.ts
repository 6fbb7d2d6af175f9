import { maxRecordBytes } from "../limits.js";

/** A row of a CSV file or a worksheet. */
export interface Row {
  /** Where it starts. */
  line: number;
  fields: string[];
  /** As the file has it. */
  text: string;
  problem?: string;
}

/**
 * Parses RFC 4180 and the liberties that people take with it. A quote that never closes costs only its own
 * line: the parser goes back and resumes on the next one, where the CSV libraries lose the rest of the file.
 */
export class CsvParser {
  private lines: string[] = [];
  private firstLine = 1;

  constructor(private readonly delimiter: string) {}

  /** The rows that these further lines complete. */
  push(lines: string[], { last = false } = {}): Row[] {
    this.lines = this.lines.concat(lines);
    const rows: Row[] = [];
    let index = 0;
    while (index < this.lines.length) {
      const text = this.lines[index] ?? "";
      const line = this.firstLine + index;
      const parsed = text.includes('"')
        ? this.parseQuoted(index)
        : { fields: text.split(this.delimiter).map(unpad), end: index };
      if (parsed === "unfinished" && !last) break;
      if (typeof parsed === "string") {
        rows.push({ line, fields: [text], text, problem: "a quote is never closed" });
        index++;
      } else {
        const whole = parsed.end === index ? text : this.lines.slice(index, parsed.end + 1).join("\n");
        rows.push({ line, fields: parsed.fields, text: whole });
        index = parsed.end + 1;
      }
    }
    this.lines = this.lines.slice(index);
    this.firstLine += index;
    return rows;
  }

  private parseQuoted(start: number): { fields: string[]; end: number } | "unfinished" | "broken" {
    const { delimiter, lines } = this;
    const fields: string[] = [];
    let end = start;
    let text = lines[end] ?? "";
    let size = text.length;
    for (let at = 0; at <= text.length;) {
      let open = at;
      while (text[open] === " " && delimiter !== " ") open++;
      if (text[open] !== '"') {
        const stop = indexOrEnd(text, delimiter, at);
        fields.push(unpad(text.slice(at, stop)));
        at = stop + delimiter.length;
        continue;
      }

      const openedOn = end;
      let value = "";
      let from = open + 1;
      let close = closingQuote(text, from);
      while (close < 0) {
        value += `${text.slice(from)}\n`;
        if (++end === lines.length) return "unfinished";
        text = lines[end] ?? "";
        if ((size += text.length + 1) > maxRecordBytes) return "broken";
        from = 0;
        close = closingQuote(text, from);
      }
      const stop = indexOrEnd(text, delimiter, close + 1);
      if (text.slice(close + 1, stop).trim() === "")
        fields.push((value + text.slice(from, close)).replaceAll('""', '"'));
      else if (end === openedOn)
        fields.push(text.slice(open, stop)); // As in: "Weird Al" Yankovic
      else return "broken";
      at = stop + delimiter.length;
    }
    return { fields, end };
  }
}

/** Spaces around a field are padding, unless they are inside quotes. */
function unpad(field: string): string {
  let [start, end] = [0, field.length];
  while (field[start] === " ") start++;
  while (end > start && field[end - 1] === " ") end--;
  return field.slice(start, end);
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

function indexOrEnd(text: string, search: string, from: number): number {
  const at = text.indexOf(search, from);
  return at < 0 ? text.length : at;
}

export function countFilled({ fields }: Row): number {
  return fields.filter((field) => field.trim() !== "").length;
}
