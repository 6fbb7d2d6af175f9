import { formatTextTable, printable } from "../../kernels/display/text-table.js";
import { shortPath } from "../bundle/problems.js";
import { type Edge, findEdges, type Lineage, type TaskLineage } from "../lineage/graph.js";

export function formatLineage({ tasks }: Lineage): string {
  return tasks.length > 0
    ? tasks.map(formatTask).join("\n\n")
    : "No task has run yet. Lineage is recorded by `bundle run`.";
}

function formatTask(task: TaskLineage): string {
  const lists = {
    reads: [...task.tablesRead, ...task.filesRead.map(shortPath)],
    writes: [...task.tablesWritten, ...task.filesWritten.map(shortPath)],
    code: task.code.map(shortPath),
    parameters: Object.entries(task.parameters).flatMap(([name, value]) =>
      value === null ? [] : [`${name}=${value}`],
    ),
  };
  const lines = Object.entries(lists).flatMap(([label, items]) =>
    items.map((item, i) => `  ${(i === 0 ? label : "").padEnd(12)}${printable(item)}`),
  );
  return [`${task.job} / ${task.task} (run ${task.run_id})`, ...lines].join("\n");
}

export function formatTableLineage(lineage: Lineage, name: string): string {
  const edges = findEdges(lineage);
  const label = (node: string) => {
    const writers = lineage.tasks.filter((task) =>
      [...task.tablesWritten, ...task.filesWritten].includes(node),
    );
    return `${printable(shortPath(node))}${writers.length > 0 ? `  (${writers.map(({ task }) => task).join(", ")})` : ""}`;
  };

  /** A branch that has been drawn once is not drawn again. */
  function draw(node: string, near: keyof Edge, far: keyof Edge, seen = new Set<string>()): string[] {
    if (seen.has(node)) return [];
    seen.add(node);
    const next = edges.filter((edge) => edge[near] === node).map((edge) => edge[far]);
    return next.flatMap((child, i) => {
      const [branch, indent] = i === next.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
      return [branch + label(child), ...draw(child, near, far, seen).map((line) => indent + line)];
    });
  }

  const schema = name.slice(0, name.lastIndexOf(".") + 1);
  const columns = Object.entries(lineage.tables.find((table) => table.name === name)?.columns ?? {}).map(
    ([column, sources]) => [
      column,
      sources.map((source) => `${source.table.replace(schema, "")}.${source.column}`).join(", "),
    ],
  );
  const section = (title: string, lines: string[]) =>
    lines.length > 0 ? [[title, ...lines].join("\n")] : [];
  return [
    label(name),
    ...section("is made from", draw(name, "to", "from")),
    ...section("goes into", draw(name, "from", "to")),
    ...(columns.some(([, sources]) => sources)
      ? [formatTextTable([{ name: "column" }, { name: "made from" }], columns)]
      : []),
  ].join("\n\n");
}
