import type { SourceFile } from "./store/store.js";
import type { ReadOptions } from "./options.js";

export interface ReadContext {
  options: ReadOptions;
  /** A path for a temporary file that the engine can reach. It lasts as long as the session. */
  scratchPath: (extension: string) => string;
  warn: (message: string) => void;
}

interface TextLayout {
  newline: "\n" | "\r\n";
  gzip: boolean;
}

interface TableLayout extends TextLayout {
  delimiter: string;
  width: number;
  /** The first line, if it is not data. */
  header?: string;
  inPlace: boolean;
}

/** What an engine must know to scan a file. JSON has one record a line, and all text is UTF-8. */
export type FileLayout =
  { format: "parquet" } | ({ format: "json" } & TextLayout) | ({ format: "csv" } & TableLayout);

/**
 * A user's file in a form that an engine can scan: the file itself if it is plain, else a clean copy. Each row
 * of a table's copy starts with three extra fields: its line, what is wrong with it, and if so its text.
 */
export interface PreparedFile {
  source: SourceFile;
  path: string;
  layout: FileLayout;
  /** A table's column names, as the file spells them. */
  header?: string[];
  /** What the kind of file suggests about `1.234` and `1,234`. */
  style?: "comma-separated" | "semicolon-separated" | "workbook";
  /** The first JSON records, which give the order of the keys and show which hold strings. */
  firstRecords?: object[];
  /** For a CSV file read in place: the rows that a scan must find, and a clean copy to use if it does not. */
  direct?: { rows: number; clean: () => Promise<PreparedFile | undefined> };
}
