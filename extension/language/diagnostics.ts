import { Diagnostic, type Disposable, languages, type NotebookDocument, window, workspace } from "vscode";
import { debounce } from "../debounce.js";
import { NOTEBOOK_TYPE } from "../notebook/serializer.js";
import type { Project } from "../project/project.js";
import type { SpareKernel } from "../project/spare-kernel.js";
import { textOf, toRange } from "./notebook-text.js";

const TYPING_PAUSE_MS = 400;

/** Type errors in the notebooks on screen. */
export function registerDiagnostics(project: Project, compiler: SpareKernel): Disposable[] {
  const collection = languages.createDiagnosticCollection("assay-types");

  async function check(notebook: NotebookDocument) {
    const text = textOf(notebook);
    const problems = await (await compiler.get()).request("diagnose", text);
    // An edit in the meantime has asked for another check.
    if (notebook.isClosed || JSON.stringify(textOf(notebook)) !== JSON.stringify(text)) return;
    for (const { index, document } of notebook.getCells()) {
      const own = problems.filter(({ cell }) => cell === index);
      const marks = own.map((problem) =>
        Object.assign(new Diagnostic(toRange(document, problem), problem.message), {
          source: "ts",
          code: problem.code,
        }),
      );
      collection.set(document.uri, marks);
    }
  }

  const checkVisible = debounce(TYPING_PAUSE_MS, async () => {
    if (project.lack) {
      collection.clear();
      return;
    }
    const visible = new Set(window.visibleNotebookEditors.map(({ notebook }) => notebook));
    for (const notebook of visible) if (notebook.notebookType === NOTEBOOK_TYPE) await check(notebook);
  });

  return [
    collection,
    project.onDidChange(checkVisible),
    window.onDidChangeVisibleNotebookEditors(checkVisible),
    workspace.onDidSaveTextDocument(checkVisible),
    workspace.onDidChangeNotebookDocument(({ contentChanges, cellChanges }) => {
      if (contentChanges.length > 0 || cellChanges.some(({ document }) => document)) checkVisible();
    }),
    workspace.onDidCloseTextDocument(({ uri }) => collection.delete(uri)),
  ];
}
