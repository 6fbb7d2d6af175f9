import { createContext } from "preact";
import type { ChartChoice, PreviewRequests, Target } from "../../kernels/preview/view.js";

/** What a table or a chart asks of the program around it. */
export interface ShellCalls extends Omit<PreviewRequests, "exportCsv"> {
  /** Asks the user where to. */
  exportCsv: { params: Target; result: null };
  /** `shownAs` is the result's id in its cell's output, which revealing does not change. */
  insertChart: { params: Target & { choice: ChartChoice; shownAs: string }; result: null };
  copy: { params: { text: string }; result: null };
  save: { params: { name: string; base64: string }; result: null };
}

export type Shell = <Method extends keyof ShellCalls>(
  method: Method,
  params: ShellCalls[Method]["params"],
) => Promise<ShellCalls[Method]["result"]>;

/** A page on its own has no kernel. It can still copy and save. */
async function browserShell(method: keyof ShellCalls, params: object): Promise<unknown> {
  if (method === "copy") await navigator.clipboard.writeText((params as ShellCalls["copy"]["params"]).text);
  if (method === "save") {
    const { name, base64 } = params as ShellCalls["save"]["params"];
    const href = `data:application/octet-stream;base64,${base64}`;
    Object.assign(document.createElement("a"), { href, download: name }).click();
  }
  return null;
}

export const ShellContext = createContext(browserShell as Shell);
