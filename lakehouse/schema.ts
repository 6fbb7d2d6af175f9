/** Column types, spelled as the Delta protocol serialises them. */
export type DataType = PrimitiveType | ArrayType | MapType | StructType;

export type PrimitiveType =
  | "string"
  | "boolean"
  | "byte"
  | "short"
  | "integer"
  | "long"
  | "float"
  | "double"
  | `decimal(${number},${number})`
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "binary"
  | "void";

export interface ArrayType {
  type: "array";
  elementType: DataType;
  containsNull: boolean;
}

export interface MapType {
  type: "map";
  keyType: DataType;
  valueType: DataType;
  valueContainsNull: boolean;
}

export interface StructType {
  type: "struct";
  fields: Column[];
}

export interface Column {
  name: string;
  type: DataType;
  nullable: boolean;
  metadata: Record<string, unknown>;
}

const sqlNames: Partial<Record<PrimitiveType, string>> = {
  byte: "tinyint",
  short: "smallint",
  integer: "int",
  long: "bigint",
};

/** A type as Spark SQL prints it, such as `bigint` or `array<string>`. */
export function typeName(type: DataType): string {
  if (typeof type === "string") return sqlNames[type] ?? type;
  switch (type.type) {
    case "array":
      return `array<${typeName(type.elementType)}>`;
    case "map":
      return `map<${typeName(type.keyType)},${typeName(type.valueType)}>`;
    case "struct":
      return `struct<${type.fields.map((field) => `${field.name}:${typeName(field.type)}`).join(",")}>`;
  }
}

export function isDecimal(type: DataType): type is `decimal(${number},${number})` {
  return typeof type === "string" && type.startsWith("decimal");
}

const numberTypes: DataType[] = ["byte", "short", "integer", "long", "float", "double"];

export function isNumeric(type: DataType): boolean {
  return numberTypes.includes(type) || isDecimal(type);
}

export function isTemporal(type: DataType): boolean {
  return type === "date" || type === "timestamp" || type === "timestamp_ntz";
}

export function column(name: string, type: DataType): Column {
  return { name, type, nullable: true, metadata: {} };
}
