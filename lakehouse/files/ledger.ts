// Which files a table has loaded. The entries are committed with the rows, so the two never disagree.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { AssayError } from "../error.js";
import type { Json } from "../values.js";
import type { SourceFile, Store } from "./store/store.js";

export type LoadedFile = Record<"kind", "file"> &
  Record<"name" | "relative" | "stamp" | "sha256", string> &
  Record<"size", number>;

export interface Sorted {
  fresh: SourceFile[];
  /** What to commit with the fresh files' rows. */
  entries: LoadedFile[];
}

/**
 * A file is the same file if it has the same name and content, wherever its folder has moved and whenever it
 * was copied. One that has only grown gives its new lines. Other content under an old name is a new file.
 */
export async function findFresh(
  files: SourceFile[],
  facts: Json[],
  store: Store,
  warn: (message: string) => void,
): Promise<Sorted> {
  const byName = new Map<string, LoadedFile[]>();
  for (const entry of facts.filter(isLoadedFile))
    for (const key of [entry.name, entry.relative]) byName.set(key, [...(byName.get(key) ?? []), entry]);

  const sorted: Sorted = { fresh: [], entries: [] };
  const doubtful = files.filter(
    ({ name, stamp }) => !byName.get(name)?.some((entry) => entry.stamp === stamp),
  );
  await store.fetch(doubtful);
  for (const file of doubtful) {
    const { name, relative, size, stamp } = file;
    const here = byName.get(name) ?? [];
    const sha256 = await digest(file);
    if ([...here, ...(byName.get(relative) ?? [])].some((entry) => entry.sha256 === sha256)) continue;
    const last = here.at(-1);
    const loadedLines = last && (await maybeLoadedLines(file, last));
    if (last && loadedLines === undefined)
      warn(
        `${name} has other content than when it was last loaded, so all of it was loaded as a new file. Its earlier rows stay.`,
      );
    sorted.fresh.push({ ...file, loadedLines });
    sorted.entries.push({ kind: "file", name, relative, size, stamp, sha256 });
  }
  return sorted;
}

function isLoadedFile(entry: Json): entry is LoadedFile {
  return typeof entry === "object" && entry !== null && "kind" in entry && entry.kind === "file";
}

async function digest({ path }: SourceFile, size = Infinity): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { end: size - 1 })) hash.update(chunk as Buffer);
  return hash.digest("hex");
}

/** The lines that were loaded, if the file still starts with them. */
async function maybeLoadedLines(file: SourceFile, { size, sha256 }: LoadedFile): Promise<number | undefined> {
  if (size === 0) return 0;
  if (size >= file.size || (await digest(file, size)) !== sha256) return undefined;
  let [lines, previous, next, isPlain] = [0, 0, 0, true];
  for await (const chunk of createReadStream(file.path, { end: size }) as AsyncIterable<Buffer>) {
    isPlain &&= !chunk.includes(0);
    for (let at = chunk.indexOf(0x0a); at >= 0; at = chunk.indexOf(0x0a, at + 1)) lines++;
    [previous, next] = [chunk.at(-2) ?? next, chunk.at(-1) ?? 0];
  }
  if (isPlain && previous === 0x0a) return lines - Number(next === 0x0a);
  if (isPlain && (next === 0x0a || next === 0x0d)) return lines + Number(next === 0x0d);
  throw new AssayError(
    `${file.name} has grown since it was loaded, and its new records cannot be told from the old. ` +
      "Take it out of the folder, and deliver the new records in a file with another name.",
  );
}
