import type { SourceFile } from "../store/store.js";
import type { PreparedFile, ReadContext } from "../prepared.js";
import { readLines } from "../text/decode.js";
import { inspectText } from "../text/inspect.js";
import { cleanTable, maybeHeading } from "./clean.js";
import { maybeStatedDelimiter, sniffDelimiter } from "./delimiter.js";
import { headRows, isTotalsRow } from "./header.js";
import { CsvParser, type Row } from "./parse.js";

const styles: Partial<Record<string, PreparedFile["style"]>> = {
  ",": "comma-separated",
  ";": "semicolon-separated",
};
const fence = /^```\w*\s*$/;

export async function prepareCsv(
  source: SourceFile,
  usualDelimiter: string,
  context: ReadContext,
): Promise<PreparedFile | undefined> {
  const { encoding, plain, lines, lastLine, newline, gzip, head } = await inspectText(
    source,
    context,
    hasNoPaddedQuote,
  );
  const stated = maybeStatedDelimiter(head[0] ?? "");
  const delimiter =
    context.options.delimiter ?? stated ?? sniffDelimiter(head.slice(0, headRows), usualDelimiter);
  const style = styles[delimiter];
  const fenced = fence.test(head[0] ?? "");

  async function* rows(): AsyncGenerator<Row[]> {
    const parser = new CsvParser(delimiter);
    const isContent = ({ line, text }: Row) =>
      !(line === 1 && stated !== undefined) && !(fenced && fence.test(text));
    for await (const batch of readLines(source, encoding)) yield parser.push(batch).filter(isContent);
    yield parser.push([], { last: true }).filter(isContent);
  }
  const clean = () => cleanTable(source, rows(), style, context);

  const parse = (text: string[]) => new CsvParser(delimiter).push(text, { last: true });
  if (!plain || stated !== undefined || fenced || parse([lastLine]).some(isTotalsRow)) return clean();
  const heading = maybeHeading(source, parse(head.slice(0, headRows)), context);
  if (!heading) return undefined;
  // In a single column a blank line is a row to an engine, so the count of rows would prove nothing.
  if (heading.line > 1 || heading.names.length === 1) return clean();
  const layout = {
    format: "csv",
    delimiter,
    width: heading.names.length,
    header: heading.line === 1 ? head[0] : undefined,
    inPlace: true,
    newline,
    gzip,
  } as const;
  return {
    source,
    path: source.path,
    layout,
    header: heading.names,
    style,
    direct: { rows: lines - heading.line, clean },
  };
}

/** Engines disagree on whether `a, "b"` holds a quoted field, and cannot tell that the space in `"b "` is data. */
function hasNoPaddedQuote(block: Buffer): boolean {
  return !block.includes(0x22) || !(block.includes(' "') || block.includes('" '));
}
