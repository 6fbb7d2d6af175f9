// Gives an engine's output its final names. Folders are renamed and not rebuilt, because removing hundreds of
// them can stall for most of a second. Synchronous calls are far quicker here.
import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { numbered } from "./names.js";

/** Renames the files under a folder where they are, drops the engine's own markers, and counts the files. */
export function arrange(folder: string, style: "hive" | "plain", nameOf: (index: number) => string): number {
  const entries = readdirSync(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isFile()).map(({ name }) => name);
  let count = 0;
  for (const name of names.sort()) {
    if (/^[._]/.test(name)) rmSync(join(folder, name));
    else renameSync(join(folder, name), join(folder, nameOf(count++)));
  }
  for (const { name } of entries.filter((entry) => entry.isDirectory())) {
    count += arrange(join(folder, name), style, nameOf);
    if (style === "plain") mergeFolder(join(folder, name), join(folder, plainName(name)));
  }
  return count;
}

/** Moves all that one folder holds into another, which need not exist. A file whose name is taken gets a number. */
export function mergeFolder(from: string, to: string): void {
  if (!existsSync(to)) {
    renameSync(from, to);
    return;
  }
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) mergeFolder(source, target);
    else renameSync(source, freeName(target));
  }
  rmSync(from, { recursive: true });
}

function freeName(wanted: string): string {
  let n = 1;
  while (existsSync(numbered(wanted, n))) n++;
  return numbered(wanted, n);
}

/** A value that starts with a dot or an underscore would hide its folder, or lead out of the destination. */
function plainName(hiveName: string): string {
  const value = hiveName.slice(hiveName.indexOf("=") + 1);
  if (value === "" || value === "__HIVE_DEFAULT_PARTITION__") return "%00";
  return value.replace(/^\./, "%2E").replace(/^_/, "%5F");
}
