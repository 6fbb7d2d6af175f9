import { randomUUID } from "node:crypto";
import { mkdir, readdir, rm } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { type Add, columnsOf } from "../delta/actions.js";
import { flush } from "../delta/durable.js";
import { formatStatistics } from "../delta/statistics.js";
import type { Target } from "../engine.js";
import { AssayError, messageOf } from "../error.js";
import type { Column } from "../schema.js";
import type { DuckDbConnection } from "./connection.js";
import { nativeIdentifier, nativeString } from "./quote.js";
import { convertFor, nativeType } from "./types.js";

/** A row of `COPY … (RETURN_STATS)`. */
type Written = [
  path: string,
  rows: bigint,
  bytes: bigint,
  footer: bigint,
  Record<string, Record<string, string>>,
];

/**
 * Half of DuckDB's default. A thread reads or writes a whole row group, so smaller ones let small tables share the
 * cores. But every query parses the list of all groups, which slows the first page of a large table.
 */
const ROW_GROUP_ROWS = 61_440;

const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

/** Writes a native query's rows, which have the target's columns in order, as files that no commit names yet. */
export async function writeDataFiles(
  connection: DuckDbConnection,
  target: Target,
  native: string,
): Promise<Add[]> {
  const { table, metadata } = target;
  const columns = columnsOf(metadata);
  const isPartition = ({ name }: Column) => metadata.partitionColumns.includes(name);
  const stored = columns.map((each) => {
    const name = nativeIdentifier(each.name);
    return `${isPartition(each) ? partitionText(name, each) : convertFor("file", name, each.type)} AS ${name}`;
  });
  const prefix = `part-${randomUUID()}`;
  const partitions = metadata.partitionColumns.map(nativeIdentifier).join(", ");
  const destination = partitions
    ? `${nativeString(table.location)} (PARTITION_BY (${partitions}), FILENAME_PATTERN '${prefix}-{uuid}', APPEND,`
    : `${nativeString(join(table.location, `${prefix}.parquet`))} (`;
  try {
    await mkdir(table.location, { recursive: true });
    const query = `SELECT ${stored.join(", ")} FROM (${typed(columns, native)})`;
    const result = await connection.run(
      `COPY (${query}) TO ${destination} FORMAT parquet, ROW_GROUP_SIZE ${ROW_GROUP_ROWS}, RETURN_STATS)`,
    );
    const written = result.rows as unknown as Written[];
    await Promise.all(written.map(([path, rows]) => (rows > 0 ? flush(path) : rm(path))));
    const inFiles = columns.filter((each) => !isPartition(each));
    const files = written.filter(([, rows]) => rows > 0).map((each) => describeFile(target, inFiles, each));
    return files.sort((a, b) => (a.path < b.path ? -1 : 1));
  } catch (error) {
    const names = await readdir(table.location, { recursive: true }).catch(() => []);
    for (const name of names)
      if (name.includes(prefix)) await rm(join(table.location, name), { force: true });
    if (error instanceof AssayError) throw error;
    throw new AssayError(`Could not write to ${table.name}: ${messageOf(error)}.`, { cause: error });
  }
}

/** Gives each column its exact type. DuckDB has several for some of ours. */
function typed(columns: Column[], native: string): string {
  const casts = columns.map(
    ({ name, type }, i) => `CAST(c${i} AS ${nativeType(type)}) AS ${nativeIdentifier(name)}`,
  );
  return `SELECT ${casts.join(", ")} FROM (${native}) AS written(${columns.map((_, i) => `c${i}`).join(", ")})`;
}

/** https://github.com/delta-io/delta/blob/master/PROTOCOL.md#partition-value-serialization */
function partitionText(sql: string, { type }: Column): string {
  if (type === "timestamp") return `strftime(${sql}, '%Y-%m-%dT%H:%M:%S.%fZ')`;
  if (type === "timestamp_ntz") return `strftime(${sql}, '%Y-%m-%d %H:%M:%S.%f')`;
  return `nullif(${type === "binary" ? `decode(${sql})` : `CAST(${sql} AS VARCHAR)`}, '')`;
}

function describeFile(
  { table, metadata }: Target,
  columns: Column[],
  [path, rows, bytes, , summaries]: Written,
): Add {
  const segments = relative(table.location, path).split(sep);
  const partitionValues = metadata.partitionColumns.map((name, i) => {
    const text = segments[i]?.replace(/^[^=]*=/, "") ?? NULL_PARTITION;
    return [name, text === NULL_PARTITION ? null : decodeURIComponent(text)] as const;
  });
  const stats = formatStatistics(
    Number(rows),
    columns.map((column) => {
      const { min, max, null_count: nulls, has_nan: hasNaN } = summaries[nativeIdentifier(column.name)] ?? {};
      return hasNaN === "true" ? { column, nulls } : { column, min, max, nulls };
    }),
  );
  return {
    path: segments.map((segment) => encodeURIComponent(segment).replaceAll("%3D", "=")).join("/"),
    partitionValues: Object.fromEntries(partitionValues),
    size: Number(bytes),
    modificationTime: Date.now(),
    dataChange: true,
    stats,
  };
}
