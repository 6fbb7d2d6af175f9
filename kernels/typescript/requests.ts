import { languageHandlers } from "../language/requests.js";
import { previewHandlers } from "../preview/requests.js";
import type { KernelRequests } from "../protocol.js";
import { compileCell } from "./compile.js";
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
  warmUp: async () => {
    await Promise.all([
      compileCell("", { file: "" }),
      import("../../lakehouse/session.js"),
      import("../../lakehouse/duckdb/engine.js"),
    ]);
    return null;
  },
  setParameters: (runtime, parameters) => {
    runtime.notebook.host.setParameters(parameters);
    return null;
  },
  widgets: (runtime) => runtime.notebook.host.widgets.list(),
  knownParameters: (runtime) => [...runtime.notebook.host.widgets.known],
  close: async (runtime) => ({ reusable: await runtime.close() }),
  hasResult: ({ notebook }, params) => previewHandlers.hasResult(notebook.host, params),
  reveal: ({ notebook }, params) => previewHandlers.reveal(notebook.host, params),
  page: ({ notebook }, params) => previewHandlers.page(notebook.host, params),
  profile: ({ notebook }, params) => previewHandlers.profile(notebook.host, params),
  chart: ({ notebook }, params) => previewHandlers.chart(notebook.host, params),
  exportCsv: ({ notebook }, params) => previewHandlers.exportCsv(notebook.host, params),
  complete: (_, params) => languageHandlers.complete(params),
  describeCompletion: (_, params) => languageHandlers.describeCompletion(params),
  hover: (_, params) => languageHandlers.hover(params),
  signatureHelp: (_, params) => languageHandlers.signatureHelp(params),
  definitions: (_, params) => languageHandlers.definitions(params),
  displayedFrame: (_, params) => languageHandlers.displayedFrame(params),
  diagnose: (_, params) => languageHandlers.diagnose(params),
};
