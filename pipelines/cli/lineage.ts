import type { Command } from "commander";
import { around, findEdges, toLineage } from "../lineage/graph.js";
import { readAllRecords } from "../lineage/record.js";
import { formatLineage, formatTableLineage } from "../terminal/lineage.js";
import { formatMermaid } from "../terminal/mermaid.js";
import { type GlobalOptions, outputOf, printJson } from "./options.js";
import { findTableName } from "./table-name.js";
import { openTarget } from "./workspace.js";

export function define(command: Command): void {
  command
    .description(
      "Shows what each task really read and wrote when it last succeeded, as text, json or mermaid. For one table it goes down to the columns.",
    )
    .argument("[table]", "a table, by as much of its name as is unique")
    .action(async (typed: string | undefined) => {
      const options = command.optsWithGlobals<GlobalOptions>();
      const output = outputOf(options, ["text", "json", "mermaid"]);
      const { warehouse, bundle } = await openTarget(options);
      const whole = toLineage(readAllRecords(warehouse, bundle.target), bundle.jobs);
      const table =
        typed === undefined
          ? undefined
          : findTableName(
              typed,
              whole.tables.map(({ name }) => name),
              "has not been read or written by any task",
            );
      const lineage = table === undefined ? whole : around(whole, table);
      for (const warning of lineage.warnings) console.error(`warning: ${warning}`);

      const edges = findEdges(lineage);
      const nodes = [
        ...new Set([
          ...lineage.tables.map(({ name }) => name),
          ...edges.flatMap(({ from, to }) => [from, to]),
        ]),
      ];
      if (output === "json") printJson(lineage);
      else if (output === "mermaid") console.log(formatMermaid({ nodes, edges }));
      else console.log(table === undefined ? formatLineage(lineage) : formatTableLineage(lineage, table));
    });
}
