import { type Command, Option } from "commander";
import { countOf } from "../../kernels/display/count.js";
import { AssayError } from "../../lakehouse/error.js";
import { ingest, type IngestOptions } from "../../lakehouse/files/ingest.js";
import type { ColumnOptions, ColumnType } from "../../lakehouse/files/options.js";
import {
  collectList,
  collectPairs,
  type GlobalOptions,
  outputOf,
  parseCount,
  printJson,
  UsageError,
} from "./options.js";
import { addNamespaceOptions, type NamespaceOptions, withSession } from "./session.js";
import { openWorkspace } from "./workspace.js";

type Flags = NamespaceOptions &
  Omit<IngestOptions["read"], "columns"> &
  Omit<IngestOptions["save"], "tags"> & {
    table: string;
    types?: Record<string, string>;
    require?: string[];
    personal?: string[];
  };

export function define(command: Command): void {
  const choice = (flags: string, description: string, values: string[]) =>
    new Option(flags, description).choices(values);
  addNamespaceOptions(command)
    .description(
      "Loads CSV, TSV, JSON, NDJSON, Parquet or xlsx into a table. Run it again, and it takes only the new files.",
    )
    .argument("<path>", "a file, a folder, a glob in quotes, or an s3:// URL")
    .requiredOption("--table <name>", "the table, such as catalog.schema.table")
    .optionsGroup("Writing:")
    .addOption(choice("--mode <mode>", "append is the default", ["append", "overwrite", "merge"]))
    .option("--merge-keys <columns>", "for a merge, the columns that identify a row", collectList)
    .option("--merge-schema", "add the columns that the table lacks")
    .option("--partition-by <columns>", "for a new table", collectList)
    .option("--personal <columns>", "tag these as personal data, which is masked on display", collectList)
    .option("--archive <folder>", "move each file here once it is loaded")
    .optionsGroup("Reading (each is worked out from the files if it is left out):")
    .option(
      "--types <column=type,...>",
      "string, boolean, int, bigint, double, decimal(p,s), date or timestamp",
      collectPairs,
    )
    .option("--require <columns>", "quarantine a record that lacks one of these", collectList)
    .option("--pattern <glob>", "in a folder, only the files with such names")
    .addOption(
      choice("--format <format>", "of the files", ["csv", "tsv", "json", "ndjson", "parquet", "xlsx"]),
    )
    .option("--delimiter <character>", "such as ; or \\t", (text) => text.replace("\\t", "\t"))
    .option("--encoding <name>", "such as windows-1251 or shift_jis")
    .option("--header", "the first row names the columns, even if it looks like data")
    .option("--no-header", "the first row is data, and --types names the columns in order")
    .addOption(choice("--date-order <order>", "settles 01/02/2024", ["auto", "dmy", "mdy"]))
    .option(
      "--two-digit-year-start <year>",
      "the first year that two digits can mean (default: 1950)",
      parseCount,
    )
    .addOption(choice("--decimal-separator <mark>", "settles 1,234", ["auto", ".", ","]))
    .option("--null-values <texts>", "text that stands for null", collectList)
    .option("--sheet <name>", "the worksheet of an xlsx file")
    .action(async (path: string) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const output = outputOf(options, ["text", "json"]);
      const { table, catalog, schema, ...flags } = command.opts<Flags>();
      if ((flags.mode === "merge") !== (flags.mergeKeys !== undefined))
        throw new UsageError("--mode merge and --merge-keys go together.");
      const workspace = await openWorkspace(options);
      const result = await withSession(workspace, { catalog, schema }, (session) =>
        ingest(session, path, table, toOptions(flags)).catch(inTermsOfFlags),
      );
      if (output === "json") printJson(result);
      else console.log(describe(result));
    });
}

function inTermsOfFlags(error: unknown): never {
  if (!(error instanceof AssayError)) throw error;
  const message = error.message
    .replace("write with mergeSchema: true", "add --merge-schema")
    .replace(/overwrite it with overwriteSchema: true( or CREATE OR REPLACE TABLE)?/, "use --mode overwrite");
  throw new AssayError(message, { cause: error, details: error.details });
}

function toOptions(flags: Omit<Flags, "table">): IngestOptions {
  const {
    mode,
    mergeKeys,
    mergeSchema,
    partitionBy,
    personal = [],
    types = {},
    require = [],
    ...read
  } = flags;
  const names = [...new Set([...Object.keys(types), ...require])];
  const columnOf = (name: string): ColumnOptions => ({
    type: types[name]?.toLowerCase() as ColumnType | undefined,
    required: require.includes(name),
  });
  const columns =
    names.length > 0 ? Object.fromEntries(names.map((name) => [name, columnOf(name)])) : undefined;
  const tags = Object.fromEntries(personal.map((name) => [name, "personal"]));
  return { read: { ...read, columns }, save: { mode, mergeKeys, mergeSchema, partitionBy, tags } };
}

function describe({
  table,
  version,
  files,
  rows,
  quarantined,
  rescued,
}: Awaited<ReturnType<typeof ingest>>): string {
  if (files === 0) return `Nothing to do: there is no file that ${table} has not loaded.`;
  return [
    `Loaded ${countOf(rows, "row")} from ${countOf(files, "file")} into ${table}, which is now at version ${version}.`,
    quarantined > 0 &&
      `${countOf(quarantined, "broken record")} went to ${table.replace(/[^.]*$/, "quarantine")}.`,
    rescued > 0 &&
      `${countOf(rescued, "row")} had a value that does not fit its column. It is kept in _rescued_data.`,
  ]
    .filter(Boolean)
    .join("\n");
}
