import { createRequire } from "node:module";
import { join } from "node:path";
import { AssayError } from "../../lakehouse/error.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import { Kernel } from "../client/kernel.js";
import type { ProcessOptions } from "../client/process.js";
import { packagePath } from "../package.js";
import { findKernelFolders, type KernelSpec, readKernelSpec } from "./kernelspec.js";
import { startZmqTransport } from "./transport.js";

/** Starts an installed Jupyter kernel, or tslab straight from its npm package. */
export async function startNamedKernel(
  name: string,
  options: Omit<ProcessOptions, "command">,
  signal: AbortSignal,
): Promise<Kernel> {
  return Kernel.over(
    await startZmqTransport(findKernelSpec(name, options.cwd ?? process.cwd()), options, signal),
  );
}

export function findKernelSpec(name: string, cwd: string, roots = [cwd, packagePath()]): KernelSpec {
  const isTslab = name === "tslab" || name === "jslab";
  const tslab = isTslab ? roots.map(maybeTslab).find(Boolean) : undefined;
  if (tslab) {
    const start = [
      packagePath("dist", "tslab-host.js"),
      tslab,
      "kernel",
      "--config-path",
      "{connection_file}",
    ];
    return { argv: [process.execPath, ...start, ...(name === "jslab" ? ["--js"] : [])] };
  }
  const installed = findKernelFolders();
  const folder = installed.get(name.toLowerCase());
  if (folder) return readKernelSpec(folder);
  if (isTslab)
    throw new AssayError("The tslab kernel is not installed. Install it with `npm install tslab`.");
  const names = [...new Set(["assay", "tslab", ...installed.keys()])];
  const advice = name.startsWith("python")
    ? " Install one with `pip install ipykernel`, and activate its environment."
    : didYouMean(name, names);
  throw new AssayError(`There is no kernel named "${name}".${advice} The kernels are: ${names.join(", ")}.`);
}

function maybeTslab(folder: string): string | undefined {
  try {
    return createRequire(join(folder, "notebook")).resolve("tslab/dist/main.js");
  } catch {
    return undefined;
  }
}
