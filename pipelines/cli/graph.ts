import type { Command } from "commander";
import { formatTextTable } from "../../kernels/display/text-table.js";
import { createRedact } from "../../kernels/secrets.js";
import type { JobGraph } from "../plan/graph.js";
import { checkParameters } from "../plan/parameters.js";
import { toGraph } from "../plan/to-graph.js";
import { formatMermaid } from "../terminal/mermaid.js";
import { typedParameters } from "./launch-options.js";
import { collectPairs, type GlobalOptions, outputOf, printJson } from "./options.js";
import { findJob, openBundle } from "./workspace.js";

/** What `bundle graph JOB -o json` prints. */
export interface GraphOutput extends JobGraph {
  /** With `--stale`: why each stale task is stale, by its key. */
  stale?: Record<string, string[]>;
}

export function define(command: Command): void {
  command
    .description("Shows a job's tasks and what each depends on, as text, json or mermaid.")
    .argument("[job]", "a job's key")
    .option("--stale", "say which tasks `run --stale` would run, and why")
    .option("--params <name=value,…>", "the parameters to judge staleness by", collectPairs)
    .action(async (key: string | undefined) => {
      const options = command.optsWithGlobals<
        GlobalOptions & { stale?: boolean; params?: Record<string, string> }
      >();
      const output = outputOf(options, ["text", "json", "mermaid"]);
      const { bundle, warehouse } = await openBundle(options);
      const job = findJob(bundle, key);
      const graph: GraphOutput = createRedact()(toGraph(job));
      if (options.stale) {
        const given = typedParameters(options.params);
        checkParameters(job, given);
        const { findStale } = await import("../lineage/stale.js");
        graph.stale = Object.fromEntries(
          (await findStale(job, { warehouse, target: bundle.target, jobs: bundle.jobs, given })).reasons,
        );
      }
      if (output === "json") printJson(graph);
      else console.log(output === "mermaid" ? toMermaid(graph) : toText(graph));
    });
}

function toMermaid({ tasks }: JobGraph): string {
  const edges = tasks.flatMap(({ key, depends_on }) =>
    depends_on.map(({ task_key, outcome }) => ({ from: task_key, to: key, label: outcome })),
  );
  return formatMermaid({ nodes: tasks.map(({ key }) => key), edges });
}

function toText({ tasks, stale }: GraphOutput): string {
  const reasons = new Map(Object.entries(stale ?? {}));
  const rows = tasks.map(({ key, type, layer = "", depends_on }) => [
    key,
    type,
    layer,
    depends_on.map(({ task_key, outcome }) => (outcome ? `${task_key} (${outcome})` : task_key)).join(", "),
    ...(stale ? [reasons.get(key)?.join("; ") ?? ""] : []),
  ]);
  return formatTextTable(
    ["task", "type", "layer", "depends on", ...(stale ? ["stale because"] : [])].map((name) => ({ name })),
    rows,
  );
}
