import type { SourceColumn } from "../../lakehouse/activity.js";
import type { Lineage } from "../../pipelines/lineage/graph.js";

/** Every column that this one is made from, and every one made from it, at any distance. */
export function traceColumn(
  { tables }: Lineage,
  start: SourceColumn,
): { upstream: SourceColumn[]; downstream: SourceColumn[] } {
  const steps = tables.flatMap(({ name: table, columns }) =>
    Object.entries(columns).flatMap(([column, sources]) =>
      sources.map((from) => ({ from, to: { table, column } })),
    ),
  );
  const keyOf = ({ table, column }: SourceColumn) => `${table}\n${column.toLowerCase()}`;

  function walk(near: "from" | "to", far: "from" | "to"): SourceColumn[] {
    const reached = new Map([[keyOf(start), start]]);
    for (const key of reached.keys()) {
      for (const step of steps)
        if (keyOf(step[near]) === key && !reached.has(keyOf(step[far])))
          reached.set(keyOf(step[far]), step[far]);
    }
    return [...reached.values()].slice(1);
  }

  return { upstream: walk("to", "from"), downstream: walk("from", "to") };
}
