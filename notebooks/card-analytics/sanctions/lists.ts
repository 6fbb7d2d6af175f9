// Reads sanctions lists: OFAC's sdn.csv and alt.csv, the UN's consolidated XML, or a table of names.
import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { dbutils, read } from "assay";
import { explain, fetchCached } from "./download.ts";
import { isXml, readUnList } from "./un.ts";
import type { ListEntry } from "./watch-list.ts";

export interface Lists {
  entries: ListEntry[];
  /** While there is any, a name that matches nothing has not been cleared. */
  problems: string[];
}

/** OFAC's download also holds addresses and comments, which name no one. */
const isListFile = (name: string) =>
  /^[^._~].*\.(csv|tsv|txt|xml|json|xlsx)(\.gz)?$/i.test(name) &&
  !/^((cons_)?add|.*_comments|readme|licen[cs]e)\./i.test(name);

export async function readLists(locations: string[], cacheFolder: string): Promise<Lists> {
  const found: ListEntry[][] = [];
  const problems = locations.length === 0 ? ["no list was given in the sanctions parameter"] : [];
  for (const location of locations) {
    const isUrl = /^https?:/i.test(location);
    // A URL may carry a key.
    const shown = isUrl ? location.replace(/\/\/[^/]*@/, "//").replace(/[?#].*/, "") : location;
    try {
      if (isUrl) {
        const cache = await dbutils.fs.localPath(cacheFolder);
        const { content, problem } = await fetchCached(location, cache, (file) =>
          readList(file, basename(shown)),
        );
        found.push(content);
        if (problem) problems.push(`${shown}: ${problem}`);
      } else {
        for (const file of await findListFiles(await dbutils.fs.localPath(location)))
          found.push(await readList(file, basename(file)));
      }
    } catch (error) {
      return { entries: [], problems: [`${shown} cannot be read: ${explain(error)}`] };
    }
  }
  return { entries: withKinds(found.flat()), problems };
}

async function findListFiles(path: string): Promise<string[]> {
  if (!(await dbutils.fs.exists(path))) throw new Error("there is no such file or folder");
  if (!(await stat(path)).isDirectory()) return [path];
  const names = (await readdir(path, { recursive: true })).filter((name) => isListFile(basename(name)));
  if (names.length === 0) throw new Error("it holds no list file");
  return names.sort().map((name) => join(path, name));
}

async function readList(file: string, name: string): Promise<ListEntry[]> {
  const entries = (await isXml(file)) ? await readUnList(file) : await readTable(file, name);
  const named = entries.filter((entry) => entry.name.trim() !== "");
  if (named.length === 0) throw new Error(`${name} lists no names`);
  return named;
}

async function readTable(file: string, source: string): Promise<ListEntry[]> {
  const columns = { a: "string", b: "string", c: "string", d: "string" } as const;
  const cells = read(file, { header: false, columns, nullValues: ["-0-"], onBroken: "fail" });
  const width = (await cells.columns()).length - 1;
  const rows = await cells.collect<Record<keyof typeof columns, string | null>>();
  const isNumbered = rows.length > 0 && rows.every(({ a }) => /^\d+$/.test(a ?? ""));
  if (isNumbered && width >= 12)
    return rows.map(({ a, b, c }) => ({
      id: a ?? "",
      source: "OFAC",
      name: b ?? "",
      kind: c === "individual" ? "person" : "other",
    }));
  if (isNumbered && rows.every(({ c }) => /^[afn]ka$/.test(c ?? "")))
    return rows.map(({ a, d }) => ({ id: a ?? "", source: "OFAC", name: d ?? "" }));

  const aliases = ["names", "full name", "entity", "entity name", "sdn name", "whole name", "party"];
  const records = await read(file, {
    columns: {
      name: { type: "string", required: "column", aliases },
      id: { type: "string", aliases: ["uid", "reference"] },
    },
    otherColumns: "ignore",
    origin: true,
    onBroken: "fail",
  }).collect<{ name: string | null; id: string | null; _line: number }>();
  return records.map(({ name, id, _line }) => ({ id: id ?? `${source}:${_line}`, source, name: name ?? "" }));
}

/** An alias in alt.csv is of the same kind as its party in sdn.csv. */
function withKinds(entries: ListEntry[]): ListEntry[] {
  const keyOf = ({ source, id }: ListEntry) => `${source} ${id}`;
  const kinds = new Map(entries.filter(({ kind }) => kind).map((entry) => [keyOf(entry), entry.kind]));
  return entries.map((entry) => ({ ...entry, kind: kinds.get(keyOf(entry)) }));
}
