// The notebook API. Cells have each of these values as a global too.
import "./kernels/api/globals.js";

export { createDataFrame } from "./kernels/api/create-dataframe.js";
export { DataFrame, type Row } from "./kernels/api/dataframe.js";
export type { FileInfo } from "./kernels/api/dbutils/fs.js";
export { dbutils } from "./kernels/api/dbutils/index.js";
export { type ChartSpec, display, type DisplayOptions } from "./kernels/api/display.js";
export { Fragment } from "./kernels/api/fragment.js";
export type { SqlValue } from "./kernels/api/literal.js";
export { read, table, type TableOptions } from "./kernels/api/sources.js";
export { sql, type SqlHole } from "./kernels/api/sql.js";
export type { FilesWritten, TableWritten } from "./lakehouse/activity.js";
export { AssayError } from "./lakehouse/error.js";
export type { ColumnOptions, ColumnType, ReadOptions, WriteFilesOptions } from "./lakehouse/files/options.js";
export type { Expectation } from "./lakehouse/quality/expectation.js";
export type { SaveOptions } from "./lakehouse/quality/save.js";
export type { Column, DataType } from "./lakehouse/schema.js";
export type { Json, Rows, Value } from "./lakehouse/values.js";
