import { isUtf8 } from "node:buffer";
import type { SourceFile } from "../store/store.js";
import { maxRecordBytes } from "../limits.js";
import { readBytes } from "./bytes.js";

export interface Survey {
  utf8: boolean;
  /** Whether an engine can read the file as it is and number its lines as an editor would. */
  plain: boolean;
  /** Lines up to the last one that holds anything. */
  lines: number;
  lastLine: string;
  /** The line ending, where the file has just one kind. */
  newline: "\n" | "\r\n";
}

const lineFeed = 0x0a;
const carriageReturn = 0x0d;

/**
 * Looks over a whole file with native byte searches alone, which is many times quicker than parsing it.
 * `isPlain` is a format's own test, and sees the file in blocks of whole lines.
 */
export async function survey(file: SourceFile, isPlain: (block: Buffer) => boolean): Promise<Survey> {
  const found = { utf8: true, plain: true, feeds: 0, pairs: 0, returns: 0, lines: 0 };
  let lastLine = "";
  const inspect = (block: Buffer) => {
    let filled: [number, number] | undefined;
    found.utf8 &&= isUtf8(block);
    found.plain &&= !block.includes(0) && !block.includes(1) && !block.includes(0x1a) && isPlain(block);
    for (let at = block.indexOf(carriageReturn); at >= 0; at = block.indexOf(carriageReturn, at + 1)) {
      if (block[at + 1] === lineFeed) found.pairs++;
      else found.returns++;
    }
    for (let start = 0; start < block.length;) {
      const feed = block.indexOf(lineFeed, start);
      const end = feed < 0 ? block.length : feed;
      if (end - start > maxRecordBytes) found.plain = false;
      if (end - start > (block[start] === carriageReturn ? 1 : 0))
        [found.lines, filled] = [found.feeds + 1, [start, end]];
      if (feed >= 0) found.feeds++;
      start = end + 1;
    }
    if (filled) lastLine = block.toString("utf8", ...filled);
  };

  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of readBytes(file)) {
    const first = chunk.indexOf(lineFeed) + 1;
    if (first > 0) {
      const last = chunk.lastIndexOf(lineFeed) + 1;
      inspect(Buffer.concat([rest, chunk.subarray(0, first)]));
      inspect(chunk.subarray(first, last));
      rest = chunk.subarray(last);
    } else {
      rest = Buffer.concat([rest, chunk]);
      if (rest.length <= maxRecordBytes) continue;
      // Not an error yet: a JSON array may be one long line, and an old Mac file has no line feeds.
      const cut = lastCharacterStart(rest);
      found.plain = false;
      inspect(rest.subarray(0, cut));
      rest = rest.subarray(cut);
    }
  }
  inspect(rest);

  const oneEnding = found.returns === 0 && (found.pairs === 0 || found.pairs === found.feeds);
  const { utf8, plain, lines, pairs } = found;
  return { utf8, plain: utf8 && plain && oneEnding, lines, lastLine, newline: pairs > 0 ? "\r\n" : "\n" };
}

function lastCharacterStart(bytes: Buffer): number {
  let at = bytes.length - 1;
  while (at > bytes.length - 4 && ((bytes[at] ?? 0) & 0xc0) === 0x80) at--;
  return at;
}
