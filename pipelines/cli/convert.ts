import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, extname } from "node:path";
import type { Command } from "commander";
import { convertedName, convertNotebook } from "../../kernels/format/convert.js";
import { findNotebook } from "../../kernels/format/read.js";
import { AssayError } from "../../lakehouse/error.js";
import { UsageError } from "./options.js";

export function define(command: Command): void {
  command
    .description("Writes a .nb.ts notebook as .ipynb, or an .ipynb as .nb.ts. The original stays.")
    .argument("<notebook>", "a .nb.ts or .ipynb file")
    .argument("[destination]", "where to write it (default: beside the original)")
    .option("--force", "replace the destination if it exists")
    .action((typed: string, destination: string | undefined, { force }: { force?: boolean }) => {
      const file = findNotebook(typed);
      const target = destination ?? convertedName(file);
      if (extname(target) !== extname(convertedName(file)))
        throw new UsageError(`The destination must be a file such as ${convertedName(file)}.`);
      const text = convertNotebook(file);
      if (existsSync(target) && !force) throw new AssayError(`${target} exists. Add --force to replace it.`);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text);
      console.log(target);
    });
}
