import { AssayError } from "../../error.js";
import type { SourceFile } from "../store/store.js";
import { checkIsText } from "../format.js";
import type { ReadContext } from "../prepared.js";
import { isGzipped, readHead } from "./bytes.js";
import { readText } from "./decode.js";
import { checkEncodingExists, guessEncoding, maybeWideEncoding } from "./encoding.js";
import { survey, type Survey } from "./survey.js";

export interface TextFile extends Survey {
  encoding: string;
  gzip: boolean;
  /** The first lines. The last of them is cut short only if it is the only one. */
  head: string[];
}

const byteOrderMark = Buffer.from("\ufeff");
const notPlain: Survey = { utf8: false, plain: false, lines: 0, lastLine: "", newline: "\n" };

/** Finds a text file's encoding, and whether it can be read in place. */
export async function inspectText(
  source: SourceFile,
  context: ReadContext,
  isPlain: (block: Buffer) => boolean,
): Promise<TextFile> {
  const bytes = await readHead(source);
  const wide = maybeWideEncoding(bytes);
  if (!wide) checkIsText(source.name, bytes.toString());
  const asked = context.options.encoding;
  if (asked !== undefined) await checkEncodingExists(asked);

  const marked = wide ?? (bytes.subarray(0, 3).equals(byteOrderMark) ? "utf-8" : undefined);
  const stated = (marked ?? asked)?.replace(/^utf-?8$/i, "utf-8");
  const found =
    (stated ?? "utf-8") === "utf-8"
      ? await survey(source, (block) => !block.includes(byteOrderMark) && isPlain(block))
      : notPlain;
  if (!found.utf8 && stated === "utf-8" && !marked)
    throw new AssayError(
      `${source.name} is not valid UTF-8. Leave out the encoding option, or name another.`,
    );
  const isKnown = found.utf8 || found === notPlain;
  const encoding = isKnown ? (stated ?? "utf-8") : await guessEncoding(source, context.warn);
  const head = await readFirstLines(source, encoding);
  return { ...found, encoding, gzip: await isGzipped(source), head };
}

async function readFirstLines(source: SourceFile, encoding: string): Promise<string[]> {
  let text = "";
  for await (const piece of readText(source, encoding)) {
    text += piece;
    if (text.length > 100_000) return linesOf(text, { whole: false });
  }
  return linesOf(text, { whole: true });
}

function linesOf(text: string, { whole }: { whole: boolean }): string[] {
  const lines = text.split("\n", 1000);
  return whole || lines.length === 1 ? lines : lines.slice(0, -1);
}
