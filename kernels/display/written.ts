import { inspect } from "node:util";
import type { FilesWritten, TableWritten } from "../../lakehouse/activity.js";
import { countOf, formatCount } from "./count.js";

/** A write's result, which prints as a sentence: many cells end on one, and its lineage runs to pages. */
export function printingBriefly<Written extends TableWritten | FilesWritten>(written: Written): Written {
  return Object.defineProperty({ ...written }, inspect.custom, { value: () => describe(written) });
}

function describe(written: TableWritten | FilesWritten): string {
  const rows = countOf(written.rows, "row");
  if (written.kind === "files_written")
    return `Wrote ${rows} to ${written.path}, in ${countOf(written.files, "file")}.`;
  const { table, version, quarantined } = written;
  return `Wrote ${rows} to ${table}, version ${version}${quarantined ? `, and ${formatCount(quarantined)} to quarantine` : ""}.`;
}
