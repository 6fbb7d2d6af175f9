import { randomUUID } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { mkdir, readdir, rename, writeFile } from "node:fs/promises";
import { join, sep } from "node:path";
import type { FilesWritten } from "../activity.js";
import { draftOf } from "../delta/durable.js";
import { AssayError, messageOf } from "../error.js";
import { maybeNamed } from "../names.js";
import { resolveQuery } from "../resolve.js";
import type { Session } from "../session.js";
import { parseQuery } from "../sql/statements.js";
import { didYouMean } from "../suggest.js";
import { checkChoices, type Choices } from "./check-options.js";
import { dialectOf } from "./dialect/dialect.js";
import { arrange, mergeFolder } from "./store/arrange.js";
import { maybeStat } from "./store/disk.js";
import type { WriteFilesOptions } from "./options.js";

const choices: Choices<WriteFilesOptions> = {
  format: ["ndjson", "csv", "parquet"],
  mode: ["overwrite", "append"],
  folderStyle: ["hive", "plain"],
  partitionBy: "any",
  escapeFormulas: "any",
};
const extensions = { ndjson: "json", csv: "csv", parquet: "parquet" };
const MARKER = "_SUCCESS";

/** Writes a query's rows as files in a folder. They are made beside it, and moved in when all are complete. */
export async function writeFiles(
  session: Session,
  query: string,
  path: string,
  options: WriteFilesOptions = {},
): Promise<FilesWritten> {
  checkChoices(options, choices);
  const { format = "ndjson", mode = "overwrite", folderStyle = "hive", escapeFormulas = true } = options;
  if (/^\w\w+:\/\//.test(path) && !path.startsWith("file:"))
    throw new AssayError(`Files can be written to a folder, not to ${path}.`);
  const folder = session.resolvePath(path);
  await checkFolder(session, path, folder, mode);
  const columns = await session.describe(query);
  const names = columns.map(({ name }) => name);
  const partitions = (options.partitionBy ?? []).map((name) => {
    const column = maybeNamed(columns, name);
    if (!column)
      throw new AssayError(`There is no column "${name}" to partition by.${didYouMean(name, names)}`);
    return column;
  });
  const stored = columns.filter((column) => !partitions.includes(column));
  if (stored.length === 0)
    throw new AssayError("Every column is in partitionBy, which leaves none for the files.");

  const work = draftOf(folder);
  try {
    await mkdir(work, { recursive: true });
    const { sql } = await resolveQuery(session, parseQuery(query));
    const request = { query: sql, folder: join(work, "new"), format, stored, partitions, escapeFormulas };
    const rows = await dialectOf(session).export(request);
    const stem = mode === "append" ? `part-${randomUUID()}` : "part";
    const nameOf = (n: number) => `${stem}-${String(n).padStart(5, "0")}.${extensions[format]}`;
    const files = arrange(request.folder, folderStyle, nameOf);
    if (mode === "append") mergeFolder(request.folder, folder);
    else await swap(request.folder, folder, join(work, "old"));
    const written: FilesWritten = { kind: "files_written", path, files, rows };
    session.report(written);
    return written;
  } catch (cause) {
    if (cause instanceof AssayError) throw cause;
    throw new AssayError(`Could not write to ${path}: ${messageOf(cause)}.`, { cause });
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** An overwrite deletes all that a folder holds, so it must be in a volume or have been written this way. */
async function checkFolder(session: Session, path: string, folder: string, mode: string): Promise<void> {
  const stats = await maybeStat(folder);
  if (!stats) return;
  if (!stats.isDirectory()) throw new AssayError(`${path} is a file. Name a folder to write files into.`);
  if (existsSync(join(folder, "_delta_log")))
    throw new AssayError(`${path} is a Delta table. Use saveAsTable.`);
  const volumes = session.resolvePath("/Volumes") + sep;
  const isInVolume = folder.startsWith(volumes) && folder.slice(volumes.length).split(sep).length >= 3;
  if (
    mode === "append" ||
    isInVolume ||
    existsSync(join(folder, MARKER)) ||
    (await readdir(folder)).length === 0
  )
    return;
  throw new AssayError(
    `${path} holds other files, which an overwrite would delete. Name a new folder, or use mode: "append".`,
  );
}

async function swap(fresh: string, folder: string, trash: string): Promise<void> {
  await writeFile(join(fresh, MARKER), "");
  if (existsSync(folder)) await rename(folder, trash);
  await rename(fresh, folder);
}
