import type * as assay from "../../index.js";

declare global {
  const sql: typeof assay.sql;
  const table: typeof assay.table;
  const read: typeof assay.read;
  const createDataFrame: typeof assay.createDataFrame;
  const display: typeof assay.display;
  const dbutils: typeof assay.dbutils;
  const AssayError: typeof assay.AssayError;
  const DataFrame: typeof assay.DataFrame;
  type DataFrame = assay.DataFrame;
}
