import { type Disposable, type Uri, window } from "vscode";
import type { Kernel } from "../../kernels/client/kernel.js";
import { TABLE_MIME, type TablePreview } from "../../kernels/protocol.js";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import { typeName } from "../../lakehouse/schema.js";
import type { TableDetails } from "../../pipelines/cli/tables.js";
import type { TableDiff } from "../../pipelines/lineage/diff.js";
import { command, type Subject } from "../command.js";
import { openNewNotebook } from "../notebook/commands.js";
import type { Catalog } from "../project/catalog.js";
import type { Project } from "../project/project.js";
import { SpareKernel } from "../project/spare-kernel.js";
import { formatTime } from "../sidebar/runs.js";
import type { PageState } from "../views/messages.js";
import { createTab, Panel } from "./panel.js";
import { answerShell } from "./shell.js";

/** A table's rows, or the difference between two of its versions, in a tab of its own. */
export function registerTablePanels(extension: Uri, project: Project, catalog: Catalog): Disposable[] {
  const reader = new SpareKernel(project);
  const panels = new Map<string, Panel>();

  async function open(key: string, title: string, load: () => Promise<PageState>) {
    const panel =
      panels.get(key) ??
      new Panel(extension, createTab("assay.table", title), async (call) =>
        answerShell(call, {
          kernel: await reader.get(),
          insertCell: async (_, write) => openNewNotebook(await write()),
        }),
      );
    panels.set(key, panel);
    panel.tab.onDidDispose(() => panels.delete(key));
    panel.tab.reveal();
    panel.show({ page: "message", text: `Reading ${title}…` });
    panel.show(
      await load().catch((error: unknown) => ({ page: "message", text: messageOf(error), failed: true })),
    );
  }

  async function preview({ table: name, version }: Subject) {
    const table = await catalog.maybeTable(name);
    if (table === undefined) return;
    const suffix = version === undefined ? "" : `, version ${version}`;
    await open(table + suffix, shorten(table) + suffix, async () => ({
      page: "table",
      title: table + suffix,
      preview: await display(await reader.get(), table, version),
    }));
  }

  async function compare({ table: name, version }: Subject) {
    const table = await catalog.maybeTable(name);
    const choice =
      table === undefined ? undefined : await askComparison(await catalog.describe(table), version);
    if (table === undefined || !choice) return;
    const range = choice.versions.join("..");
    await open(`${table} ${range}`, `${shorten(table)} ${range}`, async () => ({
      page: "diff",
      diff: await (
        await project.cli()
      ).json<TableDiff>("tables", table, `--diff=${range}`, `--key=${choice.key.join(",")}`, "-o", "json"),
    }));
  }

  return [reader, command("previewTable", preview), command("compareVersions", compare)];
}

function shorten(table: string): string {
  return table.split(".").at(-1) ?? table;
}

async function display(kernel: Kernel, table: string, version: number | undefined): Promise<TablePreview> {
  let preview: unknown;
  const { failure } = await kernel.execute(
    `table(${JSON.stringify(table)}, ${JSON.stringify({ version })})`,
    {
      onOutput(change) {
        if (change.change === "add" && "data" in change.output) preview = change.output.data[TABLE_MIME];
      },
    },
  );
  if (failure) throw new AssayError(failure.message);
  return preview as TablePreview;
}

async function askComparison({ name, history, columns }: TableDetails, given: number | undefined) {
  if (history.length < 2) throw new AssayError(`${name} has only one version so far.`);
  async function askVersion(title: string, other?: number) {
    const items = history
      .filter(({ version }) => version !== other)
      .map(({ version, operation, timestamp }) => ({
        label: `Version ${version}`,
        description: `${operation ?? ""} · ${formatTime(timestamp)}`,
        version,
      }));
    return (items.length === 1 ? items[0] : await window.showQuickPick(items, { title }))?.version;
  }
  const first = given ?? (history.length === 2 ? history[0]?.version : await askVersion("Compare"));
  const second = first === undefined ? undefined : await askVersion(`Compare version ${first} with`, first);
  if (first === undefined || second === undefined) return undefined;

  const likely = columns.find((column) => /(^|_)id$/i.test(column.name)) ?? columns[0];
  const items = columns.map((column) => ({
    label: column.name,
    description: typeName(column.type),
    picked: column === likely,
  }));
  const key = await window.showQuickPick(items, {
    title: "The columns that identify a row",
    canPickMany: true,
  });
  return key?.length
    ? { versions: [first, second].sort((a, b) => a - b), key: key.map(({ label }) => label) }
    : undefined;
}
