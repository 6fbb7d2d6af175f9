import { Command } from "commander";
import { packageVersion } from "../../kernels/package.js";
import { COMMANDS } from "./commands.js";
import { collectPairs } from "./options.js";

export async function runProgram(args: string[]): Promise<void> {
  const program = new Command("bundle")
    .description("Assay runs notebook pipelines on Delta tables, on a laptop or on Spark.")
    .version(packageVersion())
    .option("-t, --target <name>", "the bundle's target")
    .option("--var <name=value>", "set a bundle variable; may repeat", collectPairs)
    .option("-o, --output <format>", "text or json; some commands have more")
    .option(
      "--warehouse <folder>",
      "where tables and runs are kept (default: ASSAY_WAREHOUSE, or .assay beside the bundle)",
    )
    .option("--engine <engine>", "duckdb, or sc://host:port for Spark")
    .option("--memory <size>", "what DuckDB may use before it spills to disk, such as 2GiB")
    .option("--debug", "show stack traces")
    .on("option:debug", () => (process.env.ASSAY_DEBUG = "1"))
    .configureHelp({ showGlobalOptions: true })
    .helpCommand(false)
    .exitOverride();

  for (const [heading, commands] of Object.entries(COMMANDS)) {
    for (const [name, [summary, load]] of Object.entries(commands)) {
      const command = program.command(name).summary(summary).helpGroup(heading);
      program.hook("preSubcommand", async (_, called) => {
        if (called === command) (await load()).define(command);
      });
    }
  }
  await program.parseAsync(normalize(args), { from: "user" });
}

function normalize([first, ...rest]: string[]): string[] {
  if (first === undefined) return [];
  if (first === "help") return [...rest, "--help"];
  // SQL that opens with a comment is not an option.
  return [first, ...rest].map((arg) => (/^--[^=]*\n/.test(arg) ? ` ${arg}` : arg));
}
