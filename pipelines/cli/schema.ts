import type { Command } from "commander";
import { toJsonSchema } from "../bundle/schema.js";
import { printJson } from "./options.js";

export function define(command: Command): void {
  command
    .description("Prints the JSON schema of the bundle file, for an editor's completion.")
    .action(() => printJson(toJsonSchema()));
}
