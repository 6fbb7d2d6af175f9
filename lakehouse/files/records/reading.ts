import type { FileLayout, PreparedFile } from "../prepared.js";
import type { Field, Fields } from "./fields.js";

/** Files that one scan can read. */
export interface Group {
  layout: FileLayout;
  files: PreparedFile[];
  firstFile: number;
}

/** How the rows of a scan become records, as SQL. */
export interface Reading {
  /** What comes between the scan and the expressions below. */
  from?: (scan: string) => string;
  line: string;
  problem: string;
  record: string;
  values: Map<Field, string>;
}

export const noText = "CAST(NULL AS STRING)";

/** Trimming is slow, and seldom needed. */
export function trimmed(text: string): string {
  return `CASE WHEN ${text} LIKE ' %' OR ${text} LIKE '% ' THEN nullif(trim(${text}), '') ELSE nullif(${text}, '') END`;
}

export function partitionFields(file: PreparedFile | undefined, fields: Fields): Field[] {
  return fields.match(Object.keys(file?.source.partitions ?? {}));
}
