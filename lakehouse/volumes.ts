import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { AssayError } from "./error.js";
import { normalizeName } from "./names.js";

/** The real path of a path in a volume. Any other path is taken from the working directory. */
export function resolvePath(warehouse: string, path: string): string {
  if (path.includes("\0")) throw new AssayError(`The path ${JSON.stringify(path)} holds a NUL character.`);
  if (path.startsWith("file://")) return fileURLToPath(path);
  const inVolumes = /^(?:dbfs:)?\/Volumes(?:\/|$)(.*)/s.exec(path)?.[1];
  if (inVolumes === undefined) return resolve(path);
  const parts = inVolumes.split("/").filter((part) => part !== "");
  const names = ["catalog", "schema", "volume"].flatMap((kind, i) => {
    const part = parts[i];
    return part === undefined ? [] : [normalizeName(part, kind)];
  });
  const volume = join(warehouse, "volumes", ...names);
  const target = join(volume, ...parts.slice(3));
  if (!isInside(volume, target)) throw new AssayError(`The path ${path} leads outside its volume.`);
  return target;
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}
