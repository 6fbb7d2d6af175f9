import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { resolvePath } from "../../lakehouse/volumes.js";
import type { Job, Parameter } from "../bundle/model.js";
import { newIdentity, resolveJobParameters, resolveText } from "../plan/references.js";

/** The size and time of each file, by its path in the folder. */
export type Listing = Record<string, string>;

/** Names that programs give to a file while they write it. */
const UNFINISHED = ["**/_*", "**/_*/**", "**/~$*", "**/*.{tmp,part,partial,crdownload,filepart}"];

export function locateFolder({ value, base }: Parameter, job: Job, warehouse: string): string {
  const identity = newIdentity();
  const path = resolveText(value, { job, identity, parameters: resolveJobParameters(job, {}, identity) });
  return /^((dbfs:)?\/Volumes\/|file:)/.test(path) ? resolvePath(warehouse, path) : resolve(base, path);
}

export function listFolder(folder: string): Listing {
  const entries = globSync("**", { cwd: folder, ignore: UNFINISHED })
    .sort()
    .flatMap((name) => {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      return stats ? [[name, `${stats.size}/${stats.mtimeMs}`] as const] : [];
    });
  return Object.fromEntries(entries);
}

export function findNew(listing: Listing, handled: Listing): Listing {
  return Object.fromEntries(Object.entries(listing).filter(([name, state]) => handled[name] !== state));
}
