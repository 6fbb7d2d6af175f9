// What the job reads: the user's files, or the sample.
import { dbutils } from "assay";

export function inVolume(path: string): string {
  return `/Volumes/${dbutils.widgets.get("catalog")}/${dbutils.widgets.get("schema")}/${path}`;
}

export function isSimulated(): boolean {
  return dbutils.widgets.get("input") === "";
}

export function transactionsPath(): string {
  return isSimulated() ? inVolume("sample/transactions") : dbutils.widgets.getPath("input");
}

export function sampleListPath(): string {
  return inVolume("sample/watch_list.csv");
}

/** Paths or URLs. The invented list is never used on real transactions: it would pass them all as clear. */
export function listLocations(): string[] {
  const given = dbutils.widgets.getPath("sanctions");
  if (given === "") return isSimulated() ? [sampleListPath()] : [];
  return /^https?:/i.test(given) ? given.trim().split(/\s+/) : [given];
}

const personalColumns = ["cc_num", "first", "last", "street", "zip", "lat", "long", "dob"];

/** The columns of a transaction that are masked on display. */
export const personal = Object.fromEntries(personalColumns.map((name) => [name, "personal"]));
