import { AssayError, dbutils, sql } from "assay";

/** Where each source is. A PaySim CSV file comes alone, and carries its own labels. */
export interface Sources {
  transactions: string;
  customers?: string;
  countries?: string;
  reports?: string;
}

/** A file or folder is the first source that its name speaks of. */
const NAMES: [keyof Sources, RegExp][] = [
  ["reports", /report/i],
  ["transactions", /transaction|paysim|^PS_/i],
  ["customers", /customer/i],
  ["countries", /countr/i],
];

export function sampleFolder(): string {
  return `/Volumes/${dbutils.widgets.get("catalog")}/${dbutils.widgets.get("schema")}/sample`;
}

export async function findSources(input: string): Promise<Sources> {
  if (!(await dbutils.fs.exists(input))) throw new AssayError(`The input ${input} does not exist.`);
  const entries = await dbutils.fs.ls(input);
  const found: Partial<Sources> = {};
  for (const { name, path } of entries) {
    const [source] = NAMES.find(([, pattern]) => pattern.test(name) && !/^[._]/.test(name)) ?? [];
    if (source === undefined) continue;
    if (found[source]) {
      throw new AssayError(
        `Both ${found[source]} and ${path} could be the ${source}. Move one away, or put both in one folder.`,
      );
    }
    found[source] = path;
  }
  if (found.transactions) return { ...found, transactions: found.transactions };
  if (entries.length === 1 || Object.keys(found).length === 0) return { transactions: input };
  throw new AssayError(`${input} has no file or folder with "transaction" or "paysim" in its name.`);
}

/** Whether the table exists, and its `source` property is this path. */
export async function isLoadedFrom(table: string, path: string): Promise<boolean> {
  const tables = await sql`SHOW TABLES`.collect();
  if (!tables.some(({ tableName }) => tableName === table)) return false;
  const properties = await sql`SHOW TBLPROPERTIES ${sql.table(table)}`.collect();
  return properties.some(({ key, value }) => key === "source" && value === path);
}
