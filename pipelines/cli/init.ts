import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { countOf } from "../../kernels/display/count.js";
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
        `${commandName()} run ${TEMPLATES[template].job}`,
      ];
      console.log(
        `Wrote ${countOf(count, "file")} in ${resolve(folder)}.\n\nNext:\n${steps.map((step) => `  ${step}`).join("\n")}`,
      );
    });
}
