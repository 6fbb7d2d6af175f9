import { resolve } from "node:path";
import type { Command } from "commander";
import { formatTextTable } from "../../kernels/display/text-table.js";
import {
  findKernelFolders,
  installKernelSpec,
  prefixDataFolder,
  userDataFolder,
} from "../../kernels/jupyter/kernelspec.js";
import { type GlobalOptions, outputOf, printJson } from "./options.js";

export function define(command: Command): void {
  command.description("Assay's kernel in Jupyter, and Jupyter's kernels in Assay.");
  command
    .command("install")
    .summary("register Assay's kernel with Jupyter")
    .description("Registers Assay's kernel with Jupyter, for this user.")
    .option("--prefix <folder>", "register it in this Python environment instead")
    .action(({ prefix }: { prefix?: string }) => {
      const folder = installKernelSpec(
        prefix === undefined ? userDataFolder() : prefixDataFolder(resolve(prefix)),
      );
      console.log(`Installed the kernel "assay" in ${folder}. Choose "Assay" in Jupyter.`);
    });
  command
    .command("list")
    .summary("list the installed kernels")
    .description("Lists the installed kernels, which a task or --kernel can name.")
    .action(() => {
      const kernels = [...findKernelFolders()].sort();
      if (outputOf(command.optsWithGlobals<GlobalOptions>(), ["text", "json"]) === "json")
        printJson(kernels.map(([name, folder]) => ({ name, folder })));
      else
        console.log(
          kernels.length > 0
            ? formatTextTable([{ name: "kernel" }, { name: "folder" }], kernels)
            : "No Jupyter kernel is installed.",
        );
    });
}
