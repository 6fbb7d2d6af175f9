import { createReadStream } from "node:fs";
import { SaxesParser } from "saxes";
import type { ListEntry } from "./watch-list.ts";

const nameParts = ["FIRST_NAME", "SECOND_NAME", "THIRD_NAME", "FOURTH_NAME"];

/** The names and aliases in the UN Security Council's consolidated list. XML that is cut short is an error. */
export async function readUnList(file: string): Promise<ListEntry[]> {
  const entries: ListEntry[] = [];
  const parser = new SaxesParser();
  let fields: [tag: string, text: string][] = [];
  let text = "";
  parser.on("opentag", () => (text = ""));
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("closetag", ({ name: tag }) => {
    if (tag !== "INDIVIDUAL" && tag !== "ENTITY") {
      if (text.trim()) fields.push([tag, text.trim()]);
      text = "";
      return;
    }
    const all = (...tags: string[]) =>
      fields.filter(([each]) => tags.includes(each)).map(([, value]) => value);
    const [id = ""] = [...all("REFERENCE_NUMBER"), ...all("DATAID")];
    const names = [all(...nameParts).join(" "), ...all("ALIAS_NAME", "NAME_ORIGINAL_SCRIPT")];
    for (const name of names)
      entries.push({ id, source: "UN", name, kind: tag === "ENTITY" ? "other" : "person" });
    fields = [];
  });

  const head = await readStart(file);
  const declared = /^[^>]*encoding=["']([\w-]+)/.exec(head.toString("latin1"))?.[1] ?? "utf-8";
  const marked = { fffe: "utf-16le", feff: "utf-16be", efbb: "utf-8" }[head.toString("hex", 0, 2)];
  const decoder = new TextDecoder(marked ?? declared, { fatal: true });
  for await (const chunk of createReadStream(file))
    parser.write(decoder.decode(chunk as Buffer, { stream: true }));
  parser.close();
  return entries;
}

export async function isXml(file: string): Promise<boolean> {
  return /^[\0\s\xef\xbb\xbf\xfe\xff]*</.test((await readStart(file)).toString("latin1"));
}

async function readStart(file: string): Promise<Buffer> {
  for await (const chunk of createReadStream(file, { end: 200 })) return chunk as Buffer;
  return Buffer.alloc(0);
}
