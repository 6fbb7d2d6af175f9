import { commands, type Disposable, window } from "vscode";
import { messageOf } from "../lakehouse/error.js";

/** What a command acts on. Tree items, lenses and the DAG all pass one; from the palette, the command asks. */
export interface Subject {
  job?: string;
  task?: string;
  run?: string;
  table?: string;
  version?: number;
}

/** Registers `assay.<name>`. A failure is shown as its one sentence. */
export function command(name: string, action: (subject: Subject) => unknown): Disposable {
  return commands.registerCommand(`assay.${name}`, (subject?: Subject) =>
    showFailure(() => action(subject ?? {})),
  );
}

export async function showFailure(action: () => unknown): Promise<unknown> {
  try {
    return await action();
  } catch (error) {
    notify("error", messageOf(error));
    return undefined;
  }
}

/** Shows a message, with a button for each offer. */
export function notify(
  level: "error" | "warning" | "info",
  message: string,
  offers: Record<string, () => unknown> = {},
): void {
  const show = {
    error: window.showErrorMessage,
    warning: window.showWarningMessage,
    info: window.showInformationMessage,
  }[level];
  // A notification turns `[text](command:…)` into a link, and a message may quote a user's data.
  void show(message.replaceAll("](", "] ("), ...Object.keys(offers)).then((chosen) =>
    showFailure(() => offers[chosen ?? ""]?.()),
  );
}

export function execute(name: string, subject: Subject): Thenable<unknown> {
  return commands.executeCommand(`assay.${name}`, subject);
}
