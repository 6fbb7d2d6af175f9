import { AssayError } from "../../lakehouse/error.js";
import type { ReadOptions } from "../../lakehouse/files/options.js";
import { DataFrame } from "./dataframe.js";
import { quoteName, toLiteral } from "./literal.js";

export interface TableOptions {
  version?: number;
  /** The version that was current at this time. */
  timestamp?: Date | string;
}

/** A table or temporary view, by `name`, `schema.name` or `catalog.schema.name`. */
export function table(name: string, { version, timestamp }: TableOptions = {}): DataFrame {
  if (version !== undefined && timestamp !== undefined)
    throw new AssayError("table() takes a version or a timestamp, not both.");
  let asOf = version === undefined ? "" : ` VERSION AS OF ${toLiteral(version)}`;
  if (timestamp !== undefined)
    asOf = ` TIMESTAMP AS OF ${toLiteral(timestamp instanceof Date ? timestamp.toISOString() : timestamp)}`;
  return new DataFrame(() => `SELECT * FROM ${quoteName(name)}${asOf}`);
}

/** A file, folder or glob of CSV, TSV, JSON, NDJSON, Parquet or xlsx, or a Delta table's folder. */
export function read(path: string, options: ReadOptions = {}): DataFrame {
  return new DataFrame(async (session) => {
    const { readFiles } = await import("../../lakehouse/files/read.js");
    return readFiles(session, path, options);
  });
}
