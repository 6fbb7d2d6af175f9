// Which of Delta's table features we honour. Any other is refused by name.
import type { Table } from "../catalog.js";
import { AssayError } from "../error.js";
import type { Column, DataType } from "../schema.js";
import { columnsOf, type Metadata, type Protocol } from "./actions.js";

const readable = new Set([
  "columnMapping",
  "deletionVectors",
  "timestampNtz",
  "typeWidening",
  "typeWidening-preview",
  "v2Checkpoint",
  "vacuumProtocolCheck",
  // These only allow variant columns, which are refused where a table has one.
  "variantType",
  "variantType-preview",
]);

/** These bind a writer only where a table makes use of them, which `findUnsupportedUse` looks for. */
const writable = new Set([
  ...readable,
  "appendOnly",
  "invariants",
  "checkConstraints",
  "changeDataFeed",
  "generatedColumns",
  "identityColumns",
  "allowColumnDefaults",
]);

const knownType =
  /^(string|boolean|byte|short|integer|long|float|double|decimal\(\d+, ?\d+\)|date|timestamp|timestamp_ntz|binary|void)$/;

export function checkReadable(table: Table, protocol: Protocol, metadata: Metadata): void {
  const refuse = (what: string) => new AssayError(`${table.name} uses ${what}, which Assay cannot read.`);
  if (protocol.minReaderVersion > 3) throw refuse(`Delta reader version ${protocol.minReaderVersion}`);
  const feature = protocol.readerFeatures?.find((name) => !readable.has(name));
  if (feature) throw refuse(`the Delta feature ${feature}`);
  if (metadata.format.provider !== "parquet") throw refuse(`${metadata.format.provider} files`);
  if (!["none", "name", "id"].includes(mappingMode(metadata)))
    throw refuse(`column mapping by "${mappingMode(metadata)}"`);
  for (const { name, type } of columnsOf(metadata)) {
    const unknown = leafTypes(type).find((leaf) => !knownType.test(leaf));
    if (unknown) throw refuse(`the type ${unknown} in column ${name}`);
  }
}

export function checkWritable(table: Table, protocol: Protocol, metadata: Metadata): void {
  const refuse = (what: string) =>
    new AssayError(`${table.name} uses ${what}, so Assay can read it but not change it.`);
  if (protocol.minWriterVersion > 7) throw refuse(`Delta writer version ${protocol.minWriterVersion}`);
  const feature =
    protocol.writerFeatures?.find((name) => !writable.has(name)) ?? findUnsupportedUse(metadata);
  if (feature) throw refuse(`the Delta feature ${feature}`);
}

function findUnsupportedUse(metadata: Metadata): string | undefined {
  if (mappingMode(metadata) !== "none") return "columnMapping";
  if (metadata.configuration["delta.enableChangeDataFeed"]?.toLowerCase() === "true") return "changeDataFeed";
  const keys = columnsOf(metadata)
    .flatMap(withNested)
    .flatMap((field) => Object.keys(field.metadata));
  if (keys.includes("delta.generationExpression")) return "generatedColumns";
  if (keys.includes("delta.invariants")) return "invariants";
  if (keys.includes("CURRENT_DEFAULT")) return "allowColumnDefaults";
  return keys.some((key) => key.startsWith("delta.identity.")) ? "identityColumns" : undefined;
}

export function mappingMode(metadata: Metadata): string {
  return metadata.configuration["delta.columnMapping.mode"]?.toLowerCase() ?? "none";
}

/** A column's name in data files, partition values and statistics. */
export function physicalName({ name, metadata }: Column, table: Metadata): string {
  const physical = metadata["delta.columnMapping.physicalName"];
  return typeof physical === "string" && mappingMode(table) !== "none" ? physical : name;
}

/** The conditions of the table's `CHECK` constraints, by name. */
export function constraintsOf({ configuration }: Metadata): [string, string][] {
  const prefix = "delta.constraints.";
  return Object.entries(configuration)
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, condition]) => [key.slice(prefix.length), condition]);
}

/** The features that each writer version before 7 added. */
const legacyFeatures = [
  ["appendOnly", "invariants"],
  ["checkConstraints"],
  ["changeDataFeed", "generatedColumns"],
  ["columnMapping"],
  ["identityColumns"],
];

/** The lowest protocol that allows both this metadata and all that `current` does. */
export function protocolFor(metadata: Metadata, current?: Protocol): Protocol {
  let protocol = current ?? { minReaderVersion: 1, minWriterVersion: 2 };
  const add = (features: string[] | undefined, feature: string) => [
    ...new Set([...(features ?? []), feature]),
  ];
  if (constraintsOf(metadata).length > 0) {
    protocol = protocol.writerFeatures
      ? { ...protocol, writerFeatures: add(protocol.writerFeatures, "checkConstraints") }
      : { ...protocol, minWriterVersion: Math.max(3, protocol.minWriterVersion) };
  }
  if (!columnsOf(metadata).some(({ type }) => leafTypes(type).includes("timestamp_ntz"))) return protocol;
  const readerFeatures =
    protocol.readerFeatures ?? (protocol.minReaderVersion === 2 ? ["columnMapping"] : []);
  const writerFeatures =
    protocol.writerFeatures ?? legacyFeatures.slice(0, protocol.minWriterVersion - 1).flat();
  return {
    minReaderVersion: 3,
    minWriterVersion: 7,
    readerFeatures: add(readerFeatures, "timestampNtz"),
    writerFeatures: add(writerFeatures, "timestampNtz"),
  };
}

function children(type: DataType): DataType[] {
  if (typeof type === "string") return [];
  if (type.type === "struct") return type.fields.map((field) => field.type);
  return type.type === "array" ? [type.elementType] : [type.keyType, type.valueType];
}

export function leafTypes(type: DataType): string[] {
  return typeof type === "string" ? [type] : children(type).flatMap(leafTypes);
}

export function withNested(field: Column): Column[] {
  const inside = (type: DataType): Column[] =>
    typeof type !== "string" && type.type === "struct"
      ? type.fields.flatMap(withNested)
      : children(type).flatMap(inside);
  return [field, ...inside(field.type)];
}
