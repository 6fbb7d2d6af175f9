// Rows that a session keeps go into files on the shared disk, so they outlive any worker.
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { AssayError } from "../error.js";
import { type Column, type DataType } from "../schema.js";
import { quoteIdentifier } from "../sql/quote.js";
import { parse } from "../sql/tree.js";
import { typeSql } from "../sql/types.js";
import type { Rows, Value } from "../values.js";
import type { SparkConnection } from "./connection.js";

/** Columns are stored by position, because their names may repeat. */
function select(columns: Column[], value: (stored: string, type: DataType) => string): string {
  return columns.map(({ name, type }, i) => `${value(`c${i}`, type)} AS ${quoteIdentifier(name)}`).join(", ");
}

export async function stageRows(
  connection: SparkConnection,
  { columns, rows }: Rows,
  path: string,
): Promise<string> {
  if (columns.length === 0) throw new AssayError("A frame needs at least one column.");
  await pipeline(function* () {
    for (let start = 0; start < rows.length; start += 1000) {
      const objects = rows
        .slice(start, start + 1000)
        .map((row) => Object.fromEntries(row.map((value, i) => [`c${i}`, asText(value)])));
      yield objects.map((object) => `${JSON.stringify(object)}\n`).join("");
    }
  }, createWriteStream(path));
  const schema = columns
    .map(
      ({ type }, i) => `c${i} ${typeSql(mapLeaves(type, (leaf) => (leaf === "binary" ? leaf : "string")))}`,
    )
    .join(", ");
  const texts = await connection.read({
    format: "json",
    schema,
    paths: [path],
    options: { mode: "FAILFAST" },
  });
  const typed = select(columns, (stored, type) =>
    type === "void" ? "NULL" : `CAST(${stored} AS ${typeSql(type)})`,
  );
  return `SELECT ${typed} FROM (${texts})`;
}

/** The same value with each scalar as text that Spark casts back. JSON's own numbers would lose digits. */
function asText(value: Value): Value {
  if (value === null) return null;
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  if (Array.isArray(value)) return value.map(asText);
  if (typeof value === "object")
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asText(item)]));
  return Object.is(value, -0) ? "-0" : String(value);
}

function mapLeaves(type: DataType, convert: (leaf: DataType) => DataType): DataType {
  if (typeof type === "string") return convert(type);
  if (type.type === "array") return { ...type, elementType: mapLeaves(type.elementType, convert) };
  if (type.type === "map")
    return {
      ...type,
      keyType: mapLeaves(type.keyType, convert),
      valueType: mapLeaves(type.valueType, convert),
    };
  return {
    ...type,
    fields: type.fields.map((field) => ({ ...field, type: mapLeaves(field.type, convert) })),
  };
}

export async function stageQuery(connection: SparkConnection, sql: string, path: string): Promise<string> {
  const columns = await connection.describe(sql);
  // Parquet has no type for a bare NULL.
  const types = columns.map(({ type }) =>
    typeSql(mapLeaves(type, (leaf) => (leaf === "void" ? "string" : leaf))),
  );
  const stored = types.map((type, i) => `CAST(c${i} AS ${type}) AS c${i}`);
  const schema = types.map((type, i) => `c${i} ${type}`);
  const isSorted = parse(sql).some((node, i, nodes) => node.key === "ORDER" && nodes[i + 1]?.key === "BY");
  if (isSorted) {
    stored.push("monotonically_increasing_id() AS position");
    schema.push("position bigint");
  }
  await connection.save(
    `SELECT ${stored.join(", ")} FROM (${sql}\n) AS copied(${types.map((_, i) => `c${i}`).join(", ")})`,
    { source: "parquet", path },
  );
  const copy = await connection.read({ format: "parquet", schema: schema.join(", "), paths: [path] });
  return `SELECT ${select(columns, (name, type) => (type === "void" ? "NULL" : name))} FROM (${copy}) AS copy${isSorted ? " ORDER BY copy.position" : ""}`;
}
