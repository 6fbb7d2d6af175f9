// A table's columns, partitions and properties, as a write or a statement leaves them.
import { randomUUID } from "node:crypto";
import type { Table } from "../catalog.js";
import { type Metadata, withColumns } from "../delta/actions.js";
import { checkReadable, checkWritable, leafTypes, protocolFor } from "../delta/protocol.js";
import type { Snapshot } from "../delta/snapshot.js";
import type { Target } from "../engine.js";
import { AssayError } from "../error.js";
import { maybeNamed } from "../names.js";
import type { Column } from "../schema.js";
import { didYouMean } from "../suggest.js";
import { withTags } from "../tags.js";

export interface Definition {
  partitionBy?: string[];
  comment?: string;
  /** Tags by column. A column tagged `personal` is masked wherever it is displayed. */
  tags?: Record<string, string | string[]>;
  /** Table properties, such as `delta.appendOnly`. */
  properties?: Record<string, string>;
}

/** What the definition leaves out stays as it is in `current`. */
export function defineMetadata(
  table: Table,
  columns: Column[],
  definition: Definition,
  current?: Metadata,
): Metadata {
  checkColumns(table, columns);
  const {
    partitionBy = current?.partitionColumns ?? [],
    comment = current?.description,
    tags = {},
  } = definition;
  const partitions = partitionBy.map((name) => findColumn(table, columns, name));
  checkPartitions(table, columns, partitions);
  const tagged = new Map(
    Object.entries(tags).map(([name, list]) => [findColumn(table, columns, name), [list].flat()]),
  );
  const metadata: Metadata = {
    id: randomUUID(),
    format: { provider: "parquet", options: {} },
    createdTime: Date.now(),
    ...current,
    ...(comment === undefined ? {} : { description: comment }),
    schemaString: "",
    partitionColumns: partitions.map(({ name }) => name),
    configuration: { ...current?.configuration, ...definition.properties },
  };
  return withColumns(
    metadata,
    columns.map((each) => {
      const list = tagged.get(each);
      return list ? withTags(each, list) : each;
    }),
  );
}

export function targetOf(table: Table, snapshot: Snapshot | undefined, metadata: Metadata): Target {
  if (snapshot) checkWritable(table, snapshot.protocol, snapshot.metadata);
  const protocol = protocolFor(metadata, snapshot?.protocol);
  checkReadable(table, protocol, metadata);
  checkWritable(table, protocol, metadata);
  return { table, snapshot, metadata, protocol };
}

export function findColumn(table: Table, columns: Column[], name: string): Column {
  const found = maybeNamed(columns, name);
  if (found) return found;
  const names = columns.map((each) => each.name);
  throw new AssayError(
    `${table.name} has no column "${name}".${didYouMean(name, names) || ` It has ${names.join(", ")}.`}`,
  );
}

export function checkColumns(table: Table, columns: Column[]): void {
  const fail = (reason: string) => new AssayError(`Cannot write ${table.name}: ${reason}.`);
  const seen = new Set<string>();
  for (const { name, type } of columns) {
    if (name === "") throw fail("a column has no name");
    if (seen.has(name.toLowerCase())) throw fail(`two columns are named "${name}". Rename one with AS`);
    if (leafTypes(type).includes("void")) throw fail(`column "${name}" has no type. Give it one with CAST`);
    seen.add(name.toLowerCase());
  }
}

function checkPartitions(table: Table, columns: Column[], partitions: Column[]): void {
  const fail = (reason: string) => new AssayError(`Cannot partition ${table.name}: ${reason}.`);
  const nested = partitions.find(({ type }) => typeof type !== "string");
  if (nested) throw fail(`"${nested.name}" is an array, a map or a struct`);
  if (new Set(partitions).size < partitions.length) throw fail("a column is named twice");
  if (partitions.length === columns.length) throw fail("at least one column must be left for the data files");
}
