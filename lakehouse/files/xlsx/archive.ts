import type { Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { promisify } from "node:util";
import { SaxesParser } from "saxes";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";
import { maxRecordBytes } from "../limits.js";

export type XmlEvent =
  | { kind: "open"; name: string; attributes: Record<string, string> }
  | { kind: "text"; text: string }
  | { kind: "close"; name: string };

/** The zip file of XML parts that a workbook is. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(path: string): Promise<Archive> {
    const zip = await promisify<string, Options, ZipFile>(yauzl.open)(path, { autoClose: false });
    const entries = new Map<string, Entry>();
    await new Promise((resolve, reject) => {
      zip.on("entry", (entry: Entry) => entries.set(entry.fileName.toLowerCase(), entry));
      zip.on("end", resolve).on("error", reject);
    });
    return new Archive(zip, entries);
  }

  /** A part's unpacked size in bytes, if there is such a part. */
  maybeSize(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  /** A part's XML in batches, with no namespace prefixes. A part that is absent is empty. */
  async *read(part: string): AsyncGenerator<XmlEvent[]> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) return;
    const events: XmlEvent[] = [];
    const local = (name: string) => name.slice(name.indexOf(":") + 1);
    const parser = new SaxesParser();
    parser.on("opentag", ({ name, attributes }) =>
      events.push({ kind: "open", name: local(name), attributes }),
    );
    parser.on("closetag", ({ name }) => events.push({ kind: "close", name: local(name) }));
    parser.on("text", (text) => events.push({ kind: "text", text }));
    parser.on("cdata", (text) => events.push({ kind: "text", text }));

    const stream = await promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip))(entry);
    const decoder = new StringDecoder("utf8");
    let unparsed = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      parser.write(decoder.write(chunk));
      unparsed = events.length > 0 ? 0 : unparsed + chunk.length;
      if (unparsed > maxRecordBytes) throw new Error("a cell is longer than the limit for a record");
      yield events.splice(0);
    }
    parser.close();
  }

  close(): void {
    this.zip.close();
  }
}
