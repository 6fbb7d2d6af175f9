import { StringDecoder } from "node:string_decoder";
import type { SourceFile } from "../store/store.js";
import { maxRecordBytes, recordTooLong } from "../limits.js";
import { readBytes } from "./bytes.js";
import { mixedEncoding, utf8Sequence } from "./encoding.js";

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** A file's text in pieces, without its byte-order mark and with every line ending as `\n`. */
export async function* readText(file: SourceFile, encoding: string): AsyncGenerator<string> {
  const decoder = await openDecoder(encoding);
  let first = true;
  let afterReturn = false;
  for await (const bytes of readBytes(file)) {
    let text = decoder.write(bytes);
    if (first) text = text.replace(/^\ufeff+/, "");
    if (afterReturn && text.startsWith("\n")) text = text.slice(1);
    first = false;
    afterReturn = text.endsWith("\r");
    yield text.replace(/\r\r\n|\r\n?/g, "\n");
  }
  yield decoder.end() ?? "";
}

/** A file's lines, many at a time, because a promise for each would cost more than reading it. */
export async function* readLines(file: SourceFile, encoding: string): AsyncGenerator<string[]> {
  let rest = "";
  let count = 0;
  for await (const text of readText(file, encoding)) {
    const lines = (rest + text).split("\n");
    if ((lines[0] ?? "").length > maxRecordBytes) throw recordTooLong({ file: file.name, line: count + 1 });
    rest = lines.pop() ?? "";
    count += lines.length;
    yield lines;
  }
  // DOS programs end a file with Ctrl-Z.
  if (rest.endsWith("\x1a")) rest = rest.slice(0, -1);
  if (rest) yield [rest];
}

async function openDecoder(encoding: string): Promise<Decoder> {
  if (encoding === "utf-8") return new StringDecoder("utf8");
  const { default: iconv } = await import("iconv-lite");
  if (encoding !== mixedEncoding) return iconv.getDecoder(encoding);

  const characters = new RegExp(`${utf8Sequence.source}|[\\x80-\\xff]`, "g");
  const repair = (bytes: string) =>
    bytes.replace(characters, (found) =>
      iconv.decode(Buffer.from(found, "latin1"), found.length > 1 ? "utf8" : "windows-1252"),
    );
  let held = "";
  return {
    write(chunk) {
      const bytes = held + chunk.toString("latin1");
      held = /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(bytes.slice(-3))?.[0] ?? "";
      return repair(bytes.slice(0, bytes.length - held.length));
    },
    end: () => repair(held),
  };
}
