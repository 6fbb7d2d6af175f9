import {
  type Disposable,
  NotebookControllerAffinity,
  type NotebookDocument,
  notebooks,
  workspace,
} from "vscode";
import { ASSAY_KERNEL } from "../../kernels/format/ipynb.js";
import { notify } from "../command.js";
import { answerCall, answerShell } from "../panels/shell.js";
import type { SpareKernel } from "../project/spare-kernel.js";
import type { Call } from "../views/messages.js";
import { insertBelowResult } from "./insert.js";
import { CELL_LANGUAGE, NOTEBOOK_TYPE, SQL_LANGUAGE } from "./serializer.js";
import type { NotebookSession } from "./session.js";
import type { Sessions } from "./sessions.js";

const INTERRUPT_PATIENCE_MS = 5000;

export function registerControllers(sessions: Sessions, compiler: SpareKernel): Disposable[] {
  const messaging = notebooks.createRendererMessaging("assay-results");
  return [
    ...registerController(sessions, NOTEBOOK_TYPE, [CELL_LANGUAGE, SQL_LANGUAGE]),
    ...registerController(sessions, "jupyter-notebook", ["typescript"]),
    messaging.onDidReceiveMessage(async ({ editor, message }) => {
      const session = sessions.of(editor.notebook);
      const reply = await answerCall(message as Call, async (call) => {
        // Profiles are a nicety, and must not slow the cells that are still to run.
        if (call.method === "profile") await session.idle;
        const kernel = await session.maybeKernel();
        return answerShell(call, {
          kernel,
          insertCell: (shownAs, write) => insertBelowResult(editor, compiler, shownAs, write),
        });
      });
      await messaging.postMessage(reply, editor);
    }),
  ];
}

function registerController(sessions: Sessions, type: string, languages: string[]): Disposable[] {
  const controller = notebooks.createNotebookController(`assay-for-${type}`, type, "Assay");
  controller.description = "TypeScript and SQL";
  controller.supportedLanguages = languages;
  controller.supportsExecutionOrder = true;
  controller.executeHandler = (cells, notebook) => {
    for (const cell of cells)
      sessions.of(notebook).enqueue(cell, () => controller.createNotebookCellExecution(cell));
  };
  controller.interruptHandler = (notebook) => interrupt(sessions.of(notebook));

  function prefer(notebook: NotebookDocument) {
    const { metadata } = notebook.metadata as { metadata?: { kernelspec?: { name?: string } } };
    const isOurs = type === NOTEBOOK_TYPE || metadata?.kernelspec?.name === ASSAY_KERNEL.name;
    if (notebook.notebookType === type && isOurs)
      controller.updateNotebookAffinity(notebook, NotebookControllerAffinity.Preferred);
  }
  workspace.notebookDocuments.forEach(prefer);
  return [controller, workspace.onDidOpenNotebookDocument(prefer)];
}

async function interrupt(session: NotebookSession): Promise<void> {
  const timer = setTimeout(() => {
    notify("warning", "The cell has not stopped. Restarting the kernel stops it, and loses the variables.", {
      "Restart Kernel": () => session.stop(),
    });
  }, INTERRUPT_PATIENCE_MS);
  await session.interrupt();
  void session.idle.then(() => clearTimeout(timer));
}
