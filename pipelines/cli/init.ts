import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { countOf } from "../../kernels/display/count.js";
import { packagePath } from "../../kernels/package.js";
import { scaffold, TEMPLATES } from "../init/scaffold.js";
import { quoteArgument } from "../terminal/style.js";
import { commandName } from "./command-name.js";

export function define(command: Command): void {
  command
    .description(
      "Makes a workspace with the shipped fraud jobs and the course, or a minimal one. It replaces no file.",
    )
    .argument("[folder]", "where to make it", ".")
    .addOption(
      new Option("--template <name>", "what it starts with").choices(Object.keys(TEMPLATES)).default("fraud"),
    )
    .addOption(new Option("--minimal", "the same as --template minimal").implies({ template: "minimal" }))
    .action((folder: string, { template }: { template: keyof typeof TEMPLATES }) => {
      const count = scaffold(resolve(folder), template);
      const steps = [
        ...(resolve(folder) === process.cwd() ? [] : [`cd ${quoteArgument(folder)}`]),
        `${commandFor(resolve(folder))} run ${TEMPLATES[template].job}`,
      ];
      console.log(
        `Wrote ${countOf(count, "file")} in ${resolve(folder)}.\n\nNext:\n${steps.map((step) => `  ${step}`).join("\n")}`,
      );
    });
}

/** Where Assay is not installed, `npx bundle` would fetch a stranger's package of that name. */
function commandFor(folder: string): string {
  const isReachable = hasAssay(folder) || !commandName().startsWith("npx");
  return isReachable ? commandName() : `node ${quoteArgument(packagePath("dist", "bundle.js"))}`;
}

function hasAssay(folder: string): boolean {
  return (
    existsSync(join(folder, "node_modules", "assay")) ||
    (dirname(folder) !== folder && hasAssay(dirname(folder)))
  );
}
