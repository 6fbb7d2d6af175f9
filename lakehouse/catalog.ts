import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { listLog } from "./delta/log.js";
import { countRows, maybeSnapshot, type Snapshot } from "./delta/snapshot.js";
import { AssayError, hasCode } from "./error.js";
import { DEFAULT_NAMESPACE, normalizeName, qualify } from "./names.js";
import type { Column } from "./schema.js";
import { splitName } from "./sql/references.js";
import { didYouMean, maybeNearest } from "./suggest.js";

/** A Delta table that may or may not exist yet. */
export interface Table {
  /** The full name, or ``delta.`path` `` for a table outside the catalog. */
  name: string;
  location: string;
}

export interface TableDescription extends Table {
  version: number;
  columns: Column[];
  partitionColumns: string[];
  /** Unknown if another writer left no statistics. */
  rows: number | null;
  files: number;
  bytes: number;
  comment?: string;
  properties: Record<string, string>;
  /** When the version was committed, in ISO 8601. */
  modified: string;
}

export type Area = "tables" | "volumes" | "views";

/** The catalogs, schemas, tables and volumes of a warehouse. Its folders are the only record of them. */
export class Catalog {
  readonly warehouse: string;

  constructor(warehouse: string) {
    if (/^[a-z][a-z\d+]+:\/\//i.test(warehouse))
      throw new AssayError(`The warehouse must be a folder on a local or mounted disk, not ${warehouse}.`);
    this.warehouse = resolve(warehouse);
  }

  table(name: string): Table {
    const fullName = qualify(splitName(name), DEFAULT_NAMESPACE);
    return { name: fullName, location: this.folder("tables", fullName) };
  }

  /** The folder of a catalog, a schema or something in one, by a name that has been normalised. */
  folder(area: Area, name: string): string {
    return join(this.warehouse, area, ...name.split("."));
  }

  /** The dotted names that are `depth` folders down: catalogs at 1 and schemas at 2. */
  list(area: Area, depth: number): string[] {
    if (depth === 0) return [""];
    return this.list(area, depth - 1).flatMap((parent) =>
      subfolders(this.folder(area, parent)).map((name) => (parent ? `${parent}.${name}` : name)),
    );
  }

  listTables(): Promise<string[]> {
    const exists = (name: string) => listLog(this.folder("tables", name)).latest !== undefined;
    return Promise.resolve(this.list("tables", 3).filter(exists));
  }

  maybeVersion(name: string): Promise<number | undefined> {
    return Promise.resolve().then(() => listLog(this.table(name).location).latest);
  }

  async describeTable(name: string): Promise<TableDescription> {
    return describeSnapshot(await this.snapshot(this.table(name)));
  }

  /** The table at a version, or at its latest. */
  async snapshot(table: Table, version?: number): Promise<Snapshot> {
    const snapshot = await maybeSnapshot(table, version);
    if (!snapshot) throw await this.missing(table);
    return snapshot;
  }

  async missing({ name, location }: Table): Promise<AssayError> {
    if (name.includes("`")) {
      const reason = existsSync(location) ? "it has no commits in _delta_log" : "there is no such folder";
      return new AssayError(`${location} is not a Delta table: ${reason}.`);
    }
    // The catalog and schema are left out of the comparison, or they would make every neighbour look close.
    const last = (fullName: string) => fullName.slice(fullName.lastIndexOf(".") + 1);
    const tables = await this.listTables();
    const nearest = maybeNearest(last(name), tables.map(last));
    const candidates = tables.filter((table) => last(table) === nearest);
    const hint = didYouMean(name, candidates) || (candidates[0] ? ` Did you mean "${candidates[0]}"?` : "");
    return new AssayError(`The table ${name} does not exist.${hint}`, { details: { missingTable: name } });
  }
}

export function describeSnapshot(snapshot: Snapshot): TableDescription {
  const { table, version, columns, metadata, files } = snapshot;
  return {
    ...table,
    version,
    columns,
    partitionColumns: metadata.partitionColumns,
    rows: countRows(files) ?? null,
    files: files.length,
    bytes: files.reduce((sum, file) => sum + file.size, 0),
    ...(metadata.description ? { comment: metadata.description } : {}),
    properties: metadata.configuration,
    modified: new Date(snapshot.timestamp).toISOString(),
  };
}

function subfolders(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => !entry.isFile());
    return entries
      .map((entry) => entry.name)
      .filter(isStoredName)
      .sort();
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return [];
    throw error;
  }
}

function isStoredName(name: string): boolean {
  try {
    return normalizeName(name, "folder") === name;
  } catch {
    return false;
  }
}
