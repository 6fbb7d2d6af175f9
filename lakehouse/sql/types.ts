// Types as Spark SQL writes them.
import { AssayError } from "../error.js";
import { type Column, column, type DataType, type PrimitiveType, typeName } from "../schema.js";
import { didYouMean } from "../suggest.js";
import { Cursor } from "./cursor.js";
import { quoteIdentifier } from "./quote.js";
import { type Node, parse } from "./tree.js";

const primitives = new Map<string, PrimitiveType>(
  Object.entries({
    string: "string varchar char character text",
    boolean: "boolean",
    byte: "tinyint byte",
    short: "smallint short",
    integer: "int integer",
    long: "bigint long",
    float: "float real",
    double: "double",
    date: "date",
    timestamp: "timestamp timestamp_ltz",
    timestamp_ntz: "timestamp_ntz",
    binary: "binary",
    void: "void",
  }).flatMap(([type, names]) => names.split(" ").map((name) => [name, type as PrimitiveType])),
);
const decimals = ["decimal", "dec", "numeric"];
const containers = ["array", "map", "struct"];

export function readType(cursor: Cursor): DataType {
  const name = cursor.name().toLowerCase();
  if (containers.includes(name)) {
    cursor.expect("<");
    const type = readContainer(name, cursor);
    closeAngle(cursor);
    return type;
  }
  const sizes = cursor.sees("(") ? cursor.list((item) => item.number()) : [];
  if (decimals.includes(name)) return `decimal(${sizes[0] ?? 10},${sizes[1] ?? 0})`;
  const type = primitives.get(name);
  if (type) return type;
  const known = [...primitives.keys(), ...decimals, ...containers];
  throw new AssayError(`There is no SQL type "${name}".${didYouMean(name, known)}`);
}

function readContainer(name: string, cursor: Cursor): DataType {
  if (name === "struct") return { type: "struct", fields: readFields(cursor) };
  const first = readType(cursor);
  if (name === "array") return { type: "array", elementType: first, containsNull: true };
  cursor.expect(",");
  return { type: "map", keyType: first, valueType: readType(cursor), valueContainsNull: true };
}

function readFields(cursor: Cursor): Column[] {
  const fields: Column[] = [];
  do {
    const name = cursor.name();
    cursor.take(":");
    fields.push(column(name, readType(cursor)));
    cursor.take("NOT NULL");
  } while (cursor.take(","));
  return fields;
}

/** Nested types end in `>>`, which is one token until a type reads it. */
function closeAngle(cursor: Cursor): void {
  const key = cursor.peek()?.key ?? "";
  if (/^>>+$/.test(key)) {
    const single = (): Node => ({ kind: "symbol", text: ">", key: ">", before: "" });
    cursor.nodes.splice(cursor.position, 1, ...Array.from(key, single));
  }
  cursor.expect(">");
}

/** Reads a type such as `array<int>`, or a list of fields such as `id int, name string`. */
export function parseType(text: string): DataType {
  const cursor = new Cursor(parse(text));
  const isFields = cursor.peek(1)?.kind === "word" || cursor.peek(1)?.key === ":";
  const type: DataType = isFields ? { type: "struct", fields: readFields(cursor) } : readType(cursor);
  cursor.expectEnd();
  return type;
}

/** Like `typeName`, but with field names quoted so that it can go in a statement. */
export function typeSql(type: DataType): string {
  if (typeof type === "string") return typeName(type);
  switch (type.type) {
    case "array":
      return `array<${typeSql(type.elementType)}>`;
    case "map":
      return `map<${typeSql(type.keyType)}, ${typeSql(type.valueType)}>`;
    case "struct":
      return `struct<${type.fields.map((field) => `${quoteIdentifier(field.name)}: ${typeSql(field.type)}`).join(", ")}>`;
  }
}
