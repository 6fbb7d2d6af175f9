/** What a session did. A run stores these with each task; summaries and lineage are read from them. */
export type Activity = TableRead | TableWritten | FilesRead | FilesWritten | Warning;

export interface TableRead {
  kind: "table_read";
  /** The full name, `catalog.schema.table`. */
  table: string;
  version: number;
}

export interface TableWritten {
  kind: "table_written";
  table: string;
  version: number;
  /** As `DESCRIBE HISTORY` names it: `WRITE`, `MERGE`, `DELETE` and so on. */
  operation: string;
  /** Rows inserted, updated or deleted. */
  rows: number;
  /** Records that this write sent to the schema's `quarantine` table. */
  quarantined?: number;
  /** For an incremental load, the files that were new. */
  newFiles?: number;
  expectations?: ExpectationResult[];
  /** For each written column, the table columns that its values are made from. */
  columns?: Record<string, SourceColumn[]>;
}

export interface SourceColumn {
  table: string;
  column: string;
}

export interface ExpectationResult {
  name: string;
  condition: string;
  onViolation: "warn" | "drop" | "fail";
  passed: number;
  failed: number;
}

export interface FilesRead {
  kind: "files_read";
  path: string;
  pattern?: string;
  files: number;
  /** `fingerprintFiles` gives the same for the path and pattern until a file changes. */
  fingerprint?: string;
}

export interface FilesWritten {
  kind: "files_written";
  /** As the notebook named it, such as `/Volumes/catalog/schema/volume`. */
  path: string;
  files: number;
  rows: number;
}

export interface Warning {
  kind: "warning";
  message: string;
}
