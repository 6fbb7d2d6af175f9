import { commands, env, ProgressLocation, Uri, window, workspace } from "vscode";
import type { Kernel } from "../../kernels/client/kernel.js";
import { countOf } from "../../kernels/display/count.js";
import type { Target } from "../../kernels/preview/view.js";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import { notify, showFailure } from "../command.js";
import type { Call, Reply } from "../views/messages.js";

interface Surroundings {
  /** The kernel that displayed the result. */
  kernel?: Kernel;
  /** Adds the cell that `write` gives, from an expression for the displayed frame if one is known. */
  insertCell: (shownAs: string, write: (frame?: string) => Promise<string>) => Promise<void>;
}

export async function answerCall(call: Call, answer: (call: Call) => unknown): Promise<Reply> {
  try {
    return { id: call.id, result: await answer(call) };
  } catch (error) {
    return { id: call.id, error: messageOf(error) };
  }
}

/** Does what a table or chart asks. Only the calls named here reach a kernel, and none takes a path from a page. */
export async function answerShell(call: Call, { kernel, insertCell }: Surroundings): Promise<unknown> {
  const live = () => {
    if (!kernel) throw new AssayError("The kernel that made this result has stopped. Run the cell again.");
    return kernel;
  };
  switch (call.method) {
    case "hasResult":
      return kernel?.request(call.method, call.params) ?? false;
    case "page":
    case "profile":
    case "chart":
    case "reveal":
      return live().request(call.method, call.params);
    case "exportCsv":
      return showFailure(() => exportCsv(live(), call.params));
    case "insertChart": {
      const write = async (frame?: string) => (await live().request("chart", { ...call.params, frame })).code;
      return showFailure(() => insertCell(call.params.shownAs, write));
    }
    case "copy":
      await env.clipboard.writeText(call.params.text);
      return void window.setStatusBarMessage("$(check) Copied", 3000);
    case "save":
      return showFailure(async () => {
        const file = await askWhere(call.params.name);
        if (file) await workspace.fs.writeFile(file, Buffer.from(call.params.base64, "base64"));
      });
    default:
      throw new AssayError(`This view cannot call "${call.method}".`);
  }
}

async function exportCsv(kernel: Kernel, { resultId, view }: Target): Promise<void> {
  const file = await askWhere("result.csv");
  if (!file) return;
  const progress = { location: ProgressLocation.Window, title: "Exporting CSV" };
  const rows = await window.withProgress(progress, () =>
    kernel.request("exportCsv", { resultId, view, path: file.fsPath }),
  );
  notify("info", `Exported ${countOf(rows, "row")} to ${workspace.asRelativePath(file)}.`, {
    Open: () => commands.executeCommand("vscode.open", file),
  });
}

export function askWhere(name: string): Thenable<Uri | undefined> {
  const folder = workspace.workspaceFolders?.[0]?.uri;
  return window.showSaveDialog({ title: "Save As", defaultUri: folder && Uri.joinPath(folder, name) });
}
