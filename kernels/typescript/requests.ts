import type { KernelRequests } from "../protocol.js";
import type { Runtime } from "./runtime.js";

type Handlers = {
  [Method in keyof KernelRequests]: (
    runtime: Runtime,
    params: KernelRequests[Method]["params"],
  ) => KernelRequests[Method]["result"] | Promise<KernelRequests[Method]["result"]>;
};

/** What the kernel does for each call on its comm target. */
export const handlers: Handlers = {
  open: async (runtime, context) => {
    await runtime.open(context);
    return null;
  },
  setParameters: (runtime, parameters) => {
    runtime.notebook.host.setParameters(parameters);
    return null;
  },
  widgets: (runtime) => runtime.notebook.host.widgets.list(),
  close: async (runtime) => ({ reusable: await runtime.close() }),
};
