// Spark's queries over a Delta table's files.
import { basename } from "node:path";
import { type Add, localPath } from "../delta/actions.js";
import { mappingMode, physicalName } from "../delta/protocol.js";
import type { Scanned } from "../engine.js";
import { sameName } from "../names.js";
import { type Column, column } from "../schema.js";
import { quoteIdentifier } from "../sql/quote.js";
import { typeSql } from "../sql/types.js";
import type { SparkConnection } from "./connection.js";

/** Spark gives a file's place as a URI. */
const PATH =
  "url_decode(replace(regexp_replace(_metadata.file_path, '^file:/+', '/'), '+', '%2B')) AS __path";

/**
 * The log has been read here already, so Spark is handed the Parquet files and spared a job to list them.
 * Delta's own reader takes over where that is not enough.
 */
export async function scanTable(
  connection: SparkConnection,
  scanned: Scanned,
  files: Add[],
  numbers?: number[],
): Promise<string> {
  const { table, metadata, columns } = scanned;
  const pathOf = (file: Add) => localPath(table.location, file.path);
  if (files.length === 0) {
    const all = [...columns, ...(numbers ? [column("__file", "long"), column("__row", "long")] : [])];
    return `SELECT ${all.map(({ name, type }) => `CAST(NULL AS ${typeSql(type)}) AS ${quoteIdentifier(name)}`).join(", ")} WHERE false`;
  }
  const isPlain =
    mappingMode(metadata) === "none" &&
    files.every((file) => !file.deletionVector && !/^[._]/.test(basename(pathOf(file))));
  const isPartition = ({ name }: Column) =>
    isPlain && metadata.partitionColumns.some((each) => sameName(each, name));
  const partitions = columns.filter(isPartition);
  const stored = columns.filter((each) => !isPartition(each));
  const source = isPlain
    ? {
        format: "parquet",
        paths: files.map(pathOf),
        schema: stored.map(({ name, type }) => `${quoteIdentifier(name)} ${typeSql(type)}`).join(", "),
      }
    : { format: "delta", paths: [table.location], options: { versionAsOf: String(scanned.version) } };
  if (isPlain && partitions.length === 0 && !numbers) return connection.read(source);

  const rows = await connection.read(source, [
    "*",
    PATH,
    ...(numbers ? ["_metadata.row_index AS __row"] : []),
  ]);
  const list = await connection.values({
    columns: [
      column("path", "string"),
      column("number", "long"),
      ...partitions.map((_, i) => column(`value${i}`, "string")),
    ],
    rows: files.map((file, i) => [
      pathOf(file),
      numbers?.[i] ?? i,
      ...partitions.map((each) => file.partitionValues[physicalName(each, metadata)] || null),
    ]),
  });
  const selected = columns.map((each) => {
    const name = quoteIdentifier(each.name);
    return isPartition(each)
      ? `CAST(file.value${partitions.indexOf(each)} AS ${typeSql(each.type)}) AS ${name}`
      : `stored.${name}`;
  });
  if (numbers) selected.push("file.number AS __file", "stored.__row");
  return `SELECT /*+ BROADCAST(file) */ ${selected.join(", ")} FROM (${rows}) AS stored JOIN (${list}) AS file ON file.path = stored.__path`;
}
