export type FileFormat = "csv" | "tsv" | "json" | "ndjson" | "parquet" | "xlsx" | "delta";

/** The types that text in a file can be read as, by their SQL names. */
export type ColumnType =
  "string" | "boolean" | "int" | "bigint" | "double" | `decimal(${number},${number})` | "date" | "timestamp";

export interface ColumnOptions {
  /** Decided from all the values when it is left out. */
  type?: ColumnType;
  /**
   * A record with no usable value here goes to `quarantine`. A file whose header lacks the column is an
   * error. With `column`, only that is: a record may leave it empty. A column that is not required may be
   * absent, and is then null.
   */
  required?: boolean | "column";
  /** Other names that files give this column. Case, spaces and punctuation never matter. */
  aliases?: string[];
}

export interface ReadOptions {
  /** Decided from each file's name and first bytes when it is left out. */
  format?: FileFormat;
  /** In a folder, read only the files whose names match this glob, such as `transactions_*.json`. */
  pattern?: string;
  /** The columns that you rely on. They come first, under these names. */
  columns?: Record<string, ColumnType | ColumnOptions>;
  /** What becomes of the columns that `columns` does not name. The default is `keep`. */
  otherColumns?: "keep" | "rescue" | "ignore";
  /**
   * Adds `_source_file`, `_line` and `_record` (the record as JSON text). A write uses these three to say
   * where a quarantined row came from and does not store them: select one under another name to keep it.
   */
  origin?: boolean;
  /** With `fail`, a broken record is an error. By default a write quarantines it, and a query warns of it. */
  onBroken?: "quarantine" | "fail";
  /** An append takes only the files that its table has not loaded yet, and commits that fact with the rows. */
  incremental?: boolean;
  /** With `incremental`, a folder that each file moves to once its rows are committed. */
  archive?: string;
  /** With `false` the first line is data, and the columns are those of `columns`, in order. */
  header?: boolean;
  delimiter?: string;
  /** Such as `windows-1251` or `shift_jis`. UTF-8 and UTF-16 are recognised without it. */
  encoding?: string;
  /** Settles `01/02/2024` when no date in the file does. */
  dateOrder?: "auto" | "dmy" | "mdy";
  /** The first of the hundred years that a two-digit year can mean. The default is 1950. */
  twoDigitYearStart?: number;
  /** Settles `1,234` when no number in the file does. */
  decimalSeparator?: "auto" | "." | ",";
  /** Text that stands for null in any column, such as `-0-`. An empty field always does. */
  nullValues?: string[];
  /** The worksheet of an xlsx file. The default is the first. */
  sheet?: string;
}

export interface WriteFilesOptions {
  /** The default is `ndjson`. */
  format?: "ndjson" | "csv" | "parquet";
  /** With `overwrite`, the default, the old content of the folder stays until all the new files are written. */
  mode?: "overwrite" | "append";
  /** Columns that choose each row's folder. They are not written into the files. */
  partitionBy?: string[];
  /** `hive`, the default, gives `year=2024/month=01`. `plain` gives `2024/01`. */
  folderStyle?: "hive" | "plain";
  /** In CSV, text that a spreadsheet would run as a formula gets a leading apostrophe, unless this is false. */
  escapeFormulas?: boolean;
}
