import { type Disposable, env, ThemeIcon } from "vscode";
import { countOf } from "../../kernels/display/count.js";
import { kindOf } from "../../kernels/preview/view.js";
import type { TableDescription } from "../../lakehouse/catalog.js";
import { type Column, typeName } from "../../lakehouse/schema.js";
import { isPersonal } from "../../lakehouse/tags.js";
import { command } from "../command.js";
import type { Catalog } from "../project/catalog.js";
import { formatTime } from "./runs.js";
import { createTree, type Entry } from "./tree.js";

const COLUMN_ICONS = {
  number: "symbol-number",
  time: "calendar",
  boolean: "symbol-boolean",
  text: "symbol-string",
  nested: "json",
};

export function registerCatalogTree(catalog: Catalog): Disposable[] {
  /** Catalogs at depth 0, and their schemas at depth 1. */
  function group(tables: TableDescription[], depth: number): Entry[] {
    const partOf = ({ name }: TableDescription) => name.split(".")[depth] ?? "";
    const names = [...new Set(tables.map(partOf))];
    return names.map((name) => {
      const inside = tables.filter((table) => partOf(table) === name);
      const item = { label: name, iconPath: new ThemeIcon(depth === 0 ? "library" : "database") };
      return {
        key: name,
        item,
        expanded: names.length === 1,
        children: () => (depth === 0 ? group(inside, 1) : inside.map(toTable)),
      };
    });
  }

  function toTable({ name: table, rows, comment, columns }: TableDescription): Entry {
    const item = {
      label: table.split(".").at(-1),
      description: rows === null ? undefined : countOf(rows, "row"),
      tooltip: [table, comment].filter(Boolean).join("\n"),
      iconPath: new ThemeIcon("table"),
      contextValue: "table",
    };
    const history = {
      key: "\nhistory",
      item: { label: "History", iconPath: new ThemeIcon("history") },
      children: () => toVersions(table),
    };
    return {
      key: table,
      table,
      item,
      opens: "previewTable",
      children: () => [history, ...columns.map(toColumn)],
    };
  }

  async function toVersions(table: string): Promise<Entry[]> {
    return (await catalog.describe(table)).history.map(({ version, timestamp, operation }) => {
      const item = {
        label: `Version ${version}`,
        description: `${operation ?? ""} · ${formatTime(timestamp)}`,
        iconPath: new ThemeIcon("git-commit"),
        contextValue: "version",
      };
      return { key: String(version), table, version, item, opens: "previewTable" };
    });
  }

  return [
    ...createTree("assay.catalog", async () => group(await catalog.tables(), 0), [catalog.onDidChange]),
    command("copyName", ({ table = "" }) => env.clipboard.writeText(table)),
  ];
}

function toColumn(column: Column): Entry {
  const { name, metadata } = column;
  const type = typeName(column.type);
  const item = {
    label: name,
    description: isPersonal(column) ? `${type} · personal` : type,
    tooltip: typeof metadata.comment === "string" ? metadata.comment : undefined,
    iconPath: new ThemeIcon(isPersonal(column) ? "lock" : COLUMN_ICONS[kindOf(type)]),
  };
  return { key: name, item };
}
