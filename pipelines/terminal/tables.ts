import { countOf, formatCount } from "../../kernels/display/count.js";
import { formatTextTable, printable } from "../../kernels/display/text-table.js";
import type { TableDescription } from "../../lakehouse/catalog.js";
import type { HistoryEntry } from "../../lakehouse/delta/history.js";
import { typeName } from "../../lakehouse/schema.js";
import { tagsOf } from "../../lakehouse/tags.js";
import type { TableDiff } from "../lineage/diff.js";

const HISTORY_SHOWN = 10;

const left = (name: string) => ({ name });
const right = (name: string) => ({ name, alignRight: true });

function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${["B", "kB", "MB", "GB", "TB"][power] ?? ""}`;
}

function formatTime(time: string | number): string {
  return new Date(time).toISOString().slice(0, 19).replace("T", " ");
}

export function formatTables(tables: TableDescription[]): string {
  if (tables.length === 0) return "There are no tables yet. `bundle run` or `bundle ingest` makes some.";
  return formatTextTable(
    [left("table"), right("rows"), right("columns"), right("size"), right("version"), left("modified (UTC)")],
    tables.map(({ name, rows, columns, bytes, version, modified }) => [
      name,
      rows === null ? "?" : formatCount(rows),
      String(columns.length),
      formatBytes(bytes),
      String(version),
      formatTime(modified),
    ]),
  );
}

export function formatTable(table: TableDescription & { history: HistoryEntry[] }): string {
  const { name, comment, rows, files, bytes, version, location, columns, partitionColumns, history } = table;
  const size = [
    ...(rows === null ? [] : [countOf(rows, "row")]),
    countOf(files, "file"),
    formatBytes(bytes),
    `version ${version}`,
  ].join(", ");
  const notesOf = (column: TableDescription["columns"][number]) =>
    [...(partitionColumns.includes(column.name) ? ["partition"] : []), ...tagsOf(column)].join(", ");
  return [
    [name, ...(comment ? [printable(comment)] : []), size, location].join("\n"),
    formatTextTable(
      [left("column"), left("type"), left("notes")],
      columns.map((column) => [column.name, typeName(column.type), notesOf(column)]),
      80,
    ),
    formatTextTable(
      [right("version"), left("time (UTC)"), left("operation")],
      history
        .slice(0, HISTORY_SHOWN)
        .map((entry) => [String(entry.version), formatTime(entry.timestamp), entry.operation ?? ""]),
    ),
  ].join("\n\n");
}

export function formatDiff(diff: TableDiff): string {
  const counts = (["added", "removed", "changed", "unchanged"] as const).map(
    (kind) => `${formatCount(diff[kind])} ${kind}`,
  );
  const sample = diff.sample.flatMap(({ change, key, values }) => {
    if (values.length === 0) return [[change, ...key, "", "", ""]];
    return values.map(({ column, before, after }) => [change, ...key, column, before, after]);
  });
  const sections = [
    `${diff.table}, version ${diff.from} to ${diff.to}, by ${diff.keys.join(", ")}: ${counts.join(", ")}`,
    diff.addedColumns.length > 0 && `Columns added: ${diff.addedColumns.join(", ")}`,
    diff.removedColumns.length > 0 && `Columns removed: ${diff.removedColumns.join(", ")}`,
    diff.columns.length > 0 &&
      formatTextTable(
        [left("column"), right("rows changed")],
        diff.columns.map(({ name, changed }) => [name, formatCount(changed)]),
      ),
    sample.length > 0 &&
      `The first rows of each kind:\n${formatTextTable(["change", ...diff.keys, "column", "before", "after"].map(left), sample, 40)}`,
  ];
  return sections.filter(Boolean).join("\n\n");
}
