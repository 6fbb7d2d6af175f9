// Native queries over a Delta table's files.
import { statSync } from "node:fs";
import { join } from "node:path";
import { type Add, localPath, type Metadata } from "../delta/actions.js";
import { mappingMode, physicalName, withNested } from "../delta/protocol.js";
import type { FileFormat, Scanned } from "../engine.js";
import { AssayError } from "../error.js";
import { maybeNamed } from "../names.js";
import { type Column, column, type DataType } from "../schema.js";
import type { DuckDbConnection } from "./connection.js";
import { escapeGlob, nativeIdentifier, nativePath, nativeString } from "./quote.js";
import { readParquet, type StoredColumn } from "./read-parquet.js";
import { convertFor, nativeType } from "./types.js";

export async function scanTable(
  connection: DuckDbConnection,
  { table, metadata, columns }: Scanned,
  files: Add[],
  numbers?: number[],
): Promise<string> {
  if (files.length === 0) {
    const all = [...columns, ...(numbers ? [column("__file", "long"), column("__row", "long")] : [])];
    const nulls = all.map(
      ({ name, type }) => `CAST(NULL AS ${nativeType(type)}) AS ${nativeIdentifier(name)}`,
    );
    return `SELECT ${nulls.join(", ")} WHERE false`;
  }
  const partitions = metadata.partitionColumns.map((name) => maybeNamed(columns, name));
  const stored: StoredColumn[] = [];
  const selected = columns.map((each, i) => {
    const name = nativeIdentifier(each.name);
    if (partitions.includes(each)) return `${partitionValue(each, metadata, files)} AS ${name}`;
    stored.push(storedColumn(each, `c${i}`, metadata));
    const value = isMapped(each.type, metadata) ? unmap(`c${i}`, each.type, metadata) : `c${i}`;
    return `${convertFor("query", value, each.type)} AS ${name}`;
  });
  if (numbers)
    selected.push(
      `CAST([${numbers.join(", ")}] AS BIGINT[])[CAST(file_index AS BIGINT) + 1] AS __file`,
      "file_row_number AS __row",
    );
  const paths = files.map((file) => nativePath(localPath(table.location, file.path)));
  if (mappingMode(metadata) === "id") await checkFieldNames(connection, { table, metadata, columns }, paths);
  const source = await readParquet(connection, files, paths, stored);
  return `SELECT ${selected.join(", ")} FROM ${source}${await withoutDeleted(connection, table.location, files)}`;
}

/** DuckDB finds columns by their ids, but the fields inside them only by their names. */
async function checkFieldNames(
  connection: DuckDbConnection,
  { table, metadata, columns }: Scanned,
  paths: string[],
): Promise<void> {
  const fields = columns.flatMap((each) => withNested(each).slice(1));
  if (fields.length === 0) return;
  const { rows } = await connection.run(
    `SELECT DISTINCT field_id, name FROM parquet_schema([${paths.join(", ")}]) WHERE field_id IS NOT NULL`,
  );
  const renamed = fields.find((field) =>
    rows.some(
      ([id, name]) =>
        Number(id) === Number(field.metadata["delta.columnMapping.id"]) &&
        name !== physicalName(field, metadata),
    ),
  );
  if (renamed)
    throw new AssayError(
      `${table.name} uses column mapping by id for the field ${renamed.name}, which has another name in its files. Only Spark can read that.`,
    );
}

function storedColumn(field: Column, alias: string, metadata: Metadata): StoredColumn {
  const id = Number(field.metadata["delta.columnMapping.id"]);
  const key = mappingMode(metadata) === "id" ? id : physicalName(field, metadata);
  return { key, alias, type: nativeType(physicalType(field.type, metadata), "file") };
}

function physicalType(type: DataType, metadata: Metadata): DataType {
  if (typeof type === "string") return type;
  const inner = (child: DataType) => physicalType(child, metadata);
  if (type.type === "array") return { ...type, elementType: inner(type.elementType) };
  if (type.type === "map") return { ...type, keyType: inner(type.keyType), valueType: inner(type.valueType) };
  return {
    ...type,
    fields: type.fields.map((field) => column(physicalName(field, metadata), inner(field.type))),
  };
}

function isMapped(type: DataType, metadata: Metadata): boolean {
  return nativeType(physicalType(type, metadata)) !== nativeType(type);
}

/** Gives nested fields their logical names. */
function unmap(sql: string, type: DataType, metadata: Metadata): string {
  if (typeof type === "string") return sql;
  const each = (list: string, element: DataType) =>
    `list_transform(${list}, lambda item: ${unmap("item", element, metadata)})`;
  if (type.type === "array") return each(sql, type.elementType);
  if (type.type === "map")
    return `map(${each(`map_keys(${sql})`, type.keyType)}, ${each(`map_values(${sql})`, type.valueType)})`;
  const fields = type.fields.map((field) => {
    const value = `struct_extract(${sql}, ${nativeString(physicalName(field, metadata))})`;
    return `${nativeString(field.name)}: ${unmap(value, field.type, metadata)}`;
  });
  return `CASE WHEN ${sql} IS NOT NULL THEN {${fields.join(", ")}} END`;
}

/** The log has the values. Folder names need not. */
function partitionValue(field: Column, metadata: Metadata, files: Add[]): string {
  const values = files.map(({ partitionValues }) => {
    const text = partitionValues[physicalName(field, metadata)];
    if (!text) return "NULL";
    return field.type === "binary" ? `encode(${nativeString(text)})` : nativeString(text);
  });
  return `CAST([${values.join(", ")}] AS ${nativeType(field.type)}[])[CAST(file_index AS BIGINT) + 1]`;
}

async function withoutDeleted(connection: DuckDbConnection, location: string, files: Add[]): Promise<string> {
  if (!files.some((file) => file.deletionVector)) return "";
  const { readDeletedRows } = await import("../delta/deletion-vector.js");
  const rows = [];
  for (const [index, { deletionVector }] of files.entries())
    if (deletionVector) rows.push([index, (await readDeletedRows(location, deletionVector)).join()]);
  const lists = await connection.values({
    columns: [column("file", "long"), column("rows", "string")],
    rows,
  });
  const deleted = `SELECT file, TRY_CAST(unnest(string_split("rows", ',')) AS BIGINT) AS position FROM (${connection.translate(lists)})`;
  return ` ANTI JOIN (${deleted}) deleted ON deleted.file = file_index AND deleted.position = file_row_number`;
}

export function scanFiles(format: FileFormat, path: string, isPattern: boolean): string {
  const isFolder = !isPattern && statSync(path).isDirectory();
  const exact = isPattern ? path : escapeGlob(path);
  const glob = isFolder ? join(exact, "**", `[!._]*${format === "parquet" ? ".parquet" : ""}`) : exact;
  return `FROM read_${format}(${nativeString(glob)}, union_by_name = true, hive_partitioning = ${String(isFolder)})`;
}
