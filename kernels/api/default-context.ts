import type { NotebookContext } from "../protocol.js";
import { defaultWarehouse } from "../workspace.js";

/** How a context reaches a process that does not speak Assay's protocol, such as a Python kernel. */
export function contextToEnvironment({ warehouse, engine, parameters }: NotebookContext): NodeJS.ProcessEnv {
  return { ASSAY_WAREHOUSE: warehouse, ASSAY_ENGINE: engine, ASSAY_PARAMETERS: JSON.stringify(parameters) };
}

/** The context of code that no client has given one. */
export function defaultContext(): NotebookContext {
  const { ASSAY_ENGINE: engine, ASSAY_PARAMETERS: parameters = "{}" } = process.env;
  return {
    warehouse: defaultWarehouse(process.cwd()),
    engine,
    parameters: JSON.parse(parameters) as Record<string, string>,
  };
}
