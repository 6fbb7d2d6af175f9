import { join } from "node:path";
import { startKernel } from "../../kernels/client/kernel.js";
import { OutputStore } from "../../kernels/client/outputs.js";
import { kernelCommand } from "../../kernels/package.js";
import { makeFolder } from "./folders.js";

/** One real kernel for a suite. `open` starts a notebook on it, in a new folder that holds these files. */
export function useKernel(env = {}) {
  let kernel;
  after(() => kernel?.shutdown());

  return async function open(files = {}, context = {}) {
    if (!kernel?.isAlive)
      kernel = await startKernel({ command: kernelCommand(), env: { ...process.env, ...env } });
    const folder = makeFolder(files);
    const path = join(folder, "test.nb.ts");
    await kernel.request("open", { path, warehouse: join(folder, ".assay"), parameters: {}, ...context });

    async function run(code, { line = 1, onOutput = undefined } = {}) {
      const store = new OutputStore();
      const execution = await kernel.execute(code, {
        origin: { file: path, line, cell: 0 },
        onOutput(change) {
          store.apply(0, change);
          onOutput?.(change);
        },
      });
      const outputs = store.of(0);
      const printed = outputs
        .filter(({ name }) => name === "stdout")
        .map(({ text }) => text)
        .join("");
      return { ...execution, outputs, printed, displays: outputs.flatMap(({ data }) => data ?? []) };
    }

    /** Runs cells that must succeed, and gives the text of the last one's result. */
    async function value(...cells) {
      let last;
      for (const code of cells) {
        last = await run(code);
        if (last.failure) throw new Error(last.traceback.join("\n"));
      }
      return last.displays.at(-1)?.["text/plain"];
    }
    return { kernel, folder, path, run, value };
  };
}
