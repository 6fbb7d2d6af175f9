import { isAscii, isUtf8 } from "node:buffer";
import { AssayError } from "../../error.js";
import type { SourceFile } from "../store/store.js";
import { readBytes } from "./bytes.js";

/** UTF-8 in which some bytes are Windows-1252, as when a file has been edited on two systems. */
export const mixedEncoding = "utf-8 with windows-1252";

/** A well-formed character of two to four bytes, in text where each character stands for one byte. */
export const utf8Sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

const marks = { fffe0000: "utf-32le", "0000feff": "utf-32be", fffe: "utf-16le", feff: "utf-16be" };

/** The wide encoding that a file's first bytes show, by a byte-order mark or by a zero in every other byte. */
export function maybeWideEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 8);
  const marked = Object.entries(marks).find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  if (/^((?!00)..00){4}/.test(start)) return "utf-16le";
  if (/^(00(?!00)..){4}/.test(start)) return "utf-16be";
  return undefined;
}

export async function checkEncodingExists(encoding: string): Promise<void> {
  const { default: iconv } = await import("iconv-lite");
  const known: boolean = iconv.encodingExists(encoding);
  if (!known)
    throw new AssayError(
      `"${encoding}" is not a known encoding. Examples: utf-8, windows-1252, shift_jis, gbk.`,
    );
}

/** The code page of a file that is not UTF-8. Nothing in a file states it, so the user is told of the guess. */
export async function guessEncoding(file: SourceFile, warn: (message: string) => void): Promise<string> {
  const words = await findForeignWords(file);
  const sample = Buffer.from(words.join(" "), "latin1");
  const encoding = maybeWestern(words) ?? (await maybeDetect(sample));
  if (encoding === undefined)
    throw new AssayError(
      `${file.name} is not UTF-8, and its encoding cannot be told from its text. Name it with the encoding ` +
        "option (--encoding), such as windows-1251, shift_jis or gbk, or save the file as UTF-8.",
    );
  const { default: iconv } = await import("iconv-lite");
  const word = words.map((text) => Buffer.from(text, "latin1")).find((bytes) => !isUtf8(bytes)) ?? sample;
  const example = iconv.decode(word, encoding === mixedEncoding ? "windows-1252" : encoding).slice(0, 40);
  warn(
    `${file.name} is not UTF-8 and was read as ${encoding}, which gives "${example}". ` +
      "If that is wrong, set the encoding option (--encoding).",
  );
  return encoding;
}

/** The words that hold bytes past ASCII, one character a byte. */
async function findForeignWords(file: SourceFile): Promise<string[]> {
  const valid: string[] = [];
  const invalid: string[] = [];
  for await (const chunk of readBytes(file)) {
    if (isAscii(chunk)) continue;
    for (const word of chunk.toString("latin1").split(/[\t\n\r ,;"]+/)) {
      if (!/[\x80-\xff]/.test(word)) continue;
      const kind = isUtf8(Buffer.from(word, "latin1")) ? valid : invalid;
      if (kind.length < 2000) kind.push(word.slice(0, 200));
    }
    if (invalid.length >= 2000) break;
  }
  return [...invalid, ...valid];
}

/** Western text has an accented letter or a sign here and there. Other scripts have runs of high bytes. */
function maybeWestern(words: string[]): string | undefined {
  const broken = words.filter((word) => !isUtf8(Buffer.from(word, "latin1")));
  const foreign = broken.filter((word) =>
    /[\x80-\xff]{3}|^[\x80-\xff]{2}$|[\x81\x8d\x8f\x90\x9d]/.test(word),
  );
  if (foreign.length * 5 > broken.length) return undefined;
  return (words.length - broken.length) * 5 >= broken.length ? mixedEncoding : "windows-1252";
}

async function maybeDetect(sample: Buffer): Promise<string | undefined> {
  const { analyse } = await import("chardet");
  const [best, second] = analyse(sample).filter(({ name }) => !/^(UTF|ISO-2022|ASCII)/.test(name));
  const isClear =
    best && sample.length >= 100 && best.confidence >= Math.max(30, 1.5 * (second?.confidence ?? 0));
  return isClear ? best.name.toLowerCase() : undefined;
}
