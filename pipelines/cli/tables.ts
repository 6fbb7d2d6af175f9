import type { Command } from "commander";
import { Catalog, type TableDescription } from "../../lakehouse/catalog.js";
import { type HistoryEntry, readHistory } from "../../lakehouse/delta/history.js";
import { AssayError } from "../../lakehouse/error.js";
import { formatDiff, formatTable, formatTables } from "../terminal/tables.js";
import { collectList, type GlobalOptions, outputOf, printJson, UsageError } from "./options.js";
import { findTableName } from "./table-name.js";
import { openWorkspace, type Workspace } from "./workspace.js";

/** What `bundle tables NAME -o json` prints. With no name it prints a list of descriptions. */
export interface TableDetails extends TableDescription {
  history: HistoryEntry[];
}

interface TablesOptions {
  diff?: string | true;
  key?: string[];
  showPersonalData?: boolean;
}

export function define(command: Command): void {
  command
    .description("Lists the tables, or shows one with its columns and history.")
    .argument("[name]", "a table, by as much of its name as is unique; or a catalog or schema to list")
    .option("--diff [from..to]", "compare two versions (default: the last two)")
    .option("--key <columns>", "the columns that identify a row, for --diff", collectList)
    .option("--show-personal-data", "do not mask tagged columns in a comparison")
    .action(async (name: string | undefined) => {
      const options = command.optsWithGlobals<GlobalOptions & TablesOptions>();
      const isJson = outputOf(options, ["text", "json"]) === "json";
      const print = <T>(value: T, format: (value: T) => string) =>
        isJson ? printJson(value) : console.log(format(value));
      const workspace = await openWorkspace(options);
      const catalog = new Catalog(workspace.warehouse);
      const all = await catalog.listTables();
      const inside = all.filter((table) => name === undefined || table.startsWith(`${name.toLowerCase()}.`));
      if (name === undefined && options.diff) throw new UsageError("--diff needs a table's name.");
      if (name === undefined || (inside.length > 0 && !options.diff)) {
        print(await describeAll(catalog, inside), formatTables);
        return;
      }

      const table = await catalog.describeTable(findTableName(name, all));
      if (options.diff) print(await compare(workspace, table, options), formatDiff);
      else print<TableDetails>({ ...table, history: readHistory(table) }, formatTable);
    });
}

/** One table that cannot be read does not hide the others. */
async function describeAll(catalog: Catalog, names: string[]): Promise<TableDescription[]> {
  const described = await Promise.allSettled(names.map((name) => catalog.describeTable(name)));
  return described.flatMap((result) => {
    if (result.status === "fulfilled") return [result.value];
    if (!(result.reason instanceof AssayError)) throw result.reason;
    console.error(`warning: ${result.reason.message}`);
    return [];
  });
}

async function compare(
  workspace: Workspace,
  { name, version }: TableDescription,
  { diff, key, showPersonalData }: TablesOptions,
) {
  const range = diff === true ? `${version - 1}..${version}` : (diff ?? "");
  if (diff === true && version === 0) throw new AssayError(`${name} has only one version.`);
  const [, from, to = version] = /^v?(\d+)(?:(?:\.\.|,)(?:v?(\d+))?)?$/.exec(range) ?? [];
  if (from === undefined) throw new UsageError(`--diff takes two versions, as in 3..5, and not "${range}".`);
  if (!key) throw new UsageError("--diff needs --key, the column or columns that identify a row.");
  const [{ withSession }, { diffTable }] = await Promise.all([
    import("./session.js"),
    import("../lineage/diff.js"),
  ]);
  return withSession(workspace, {}, (session) =>
    diffTable(session, { table: name, from: Number(from), to: Number(to), keys: key, showPersonalData }),
  );
}
