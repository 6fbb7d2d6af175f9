import type { Command } from "commander";
import { countOf } from "../../kernels/display/count.js";
import { createRedact } from "../../kernels/secrets.js";
import type { Loaded } from "../bundle/load.js";
import type { Bundle } from "../bundle/model.js";
import { formatProblem, isError, type Problem } from "../bundle/problems.js";
import type { JobGraph } from "../plan/graph.js";
import { toGraph } from "../plan/to-graph.js";
import { type GlobalOptions, outputOf, printJson } from "./options.js";
import { findBundleFile, load, toWorkspace } from "./workspace.js";

/** What `bundle validate -o problems` prints, for an editor. */
export interface Validation {
  problems: Problem[];
  bundle?: Pick<Bundle, "name" | "file" | "root" | "files" | "target" | "targets" | "engine"> & {
    warehouse: string;
    jobs: JobGraph[];
  };
}

export function define(command: Command): void {
  command
    .description(
      "Reports every problem in the bundle at once. -o json prints the resolved configuration, and -o problems the problems and the jobs' graphs.",
    )
    .option("--strict", "fail on warnings too")
    .action(async () => {
      const options = command.optsWithGlobals<GlobalOptions & { strict?: boolean }>();
      const output = outputOf(options, ["text", "json", "problems"]);
      const loaded = await load(findBundleFile(), options);
      const { problems, bundle, resolved } = loaded;
      const [errors, warnings] = [
        problems.filter(isError),
        problems.filter(({ severity }) => severity === "warning"),
      ];
      process.exitCode = errors.length > 0 || (options.strict && warnings.length > 0) ? 1 : 0;
      if (output === "problems") {
        printJson(toValidation(loaded, options));
        return;
      }

      const redact = createRedact();
      for (const problem of problems) console.error(redact(formatProblem(problem)));
      const found = `${countOf(errors.length, "error")} and ${countOf(warnings.length, "warning")}`;
      if (process.exitCode === 1 || !bundle) console.error(`Found ${found}.`);
      else if (output === "text")
        console.log(
          `The bundle ${bundle.name} is valid for the target ${bundle.target}: ${countOf(bundle.jobs.length, "job")}.`,
        );
      if (output === "json" && errors.length === 0) printJson(redact(resolved));
    });
}

function toValidation({ problems, bundle }: Loaded, options: GlobalOptions): Validation {
  if (!bundle) return { problems };
  const { name, file, root, files, target, targets, jobs } = bundle;
  const { warehouse, engine } = toWorkspace(options, bundle);
  return {
    problems,
    bundle: { name, file, root, files, target, targets, warehouse, engine, jobs: jobs.map(toGraph) },
  };
}
