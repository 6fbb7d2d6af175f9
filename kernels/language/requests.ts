import type { LanguageRequests } from "./questions.js";

type Handlers = {
  [Method in keyof LanguageRequests]: (
    params: LanguageRequests[Method]["params"],
  ) => Promise<LanguageRequests[Method]["result"]>;
};

/** The compiler takes about half a second to load, which a job should never pay. */
const answers = () => import("./answers.js");

export const languageHandlers: Handlers = {
  complete: async (params) => (await answers()).complete(params),
  describeCompletion: async (params) => (await answers()).describeCompletion(params),
  hover: async (params) => (await answers()).hover(params),
  signatureHelp: async (params) => (await answers()).signatureHelp(params),
  definitions: async (params) => (await answers()).findDefinitions(params),
  displayedFrame: async (params) => (await import("./displayed.js")).maybeDisplayedFrame(params),
  diagnose: async (params) => (await import("./diagnose.js")).diagnose(params),
};
