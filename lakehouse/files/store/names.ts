// What a file's name says about it.
import type { SourceFile } from "./store.js";

/** Markers such as `_SUCCESS`, hidden files, Office's lock files, and downloads in progress. */
const notData = /^[._]|^~\$|\.(tmp|part|partial|crdownload|crc)$|^(thumbs\.db|desktop\.ini)$/i;

/** For a path with forward slashes. */
export function isData(relative: string): boolean {
  return !relative.split("/").some((part) => notData.test(part) && !/^[^.].*=/.test(part));
}

export function isGlob(part: string): boolean {
  return /[*?[{]/.test(part);
}

export function partitionsOf(relative: string): SourceFile["partitions"] {
  const pairs = relative
    .split("/")
    .slice(0, -1)
    .flatMap((part) => {
      const [, key, value] = /^([^=]+)=(.*)$/.exec(part) ?? [];
      if (key === undefined || value === undefined) return [];
      return [[unescape(key), value === "__HIVE_DEFAULT_PARTITION__" ? null : unescape(value)] as const];
    });
  return Object.fromEntries(pairs);
}

function unescape(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

/** `a.csv.gz`, `a-2.csv.gz`, `a-3.csv.gz` and so on. */
export function numbered(path: string, n: number): string {
  return n === 1 ? path : path.replace(/(\.\w+)?(\.gz)?$/, `-${n}$&`);
}
