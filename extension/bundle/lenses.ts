import { CodeLens, type Disposable, languages, Range, Uri } from "vscode";
import type { Place } from "../../lakehouse/error.js";
import type { Subject } from "../command.js";
import type { Project } from "../project/project.js";

export const BUNDLE_DOCUMENTS = { scheme: "file", pattern: "**/*.{yml,yaml}" };

const JOB_ACTIONS = { runJob: "$(play) Run job", runWithParameters: "With parameters…", showDag: "Show DAG" };
const TASK_ACTIONS = {
  runTask: "$(play) Run task",
  runUpTo: "Up to here",
  runFrom: "From here",
  openTask: "Open",
};

export function registerLenses(project: Project): Disposable[] {
  return [
    languages.registerCodeLensProvider(BUNDLE_DOCUMENTS, {
      onDidChangeCodeLenses: project.onDidChange,
      provideCodeLenses(document) {
        function lensesAt(
          { file, line = 1 }: Place,
          name: string,
          actions: Record<string, string>,
          subject: Subject,
        ) {
          if (Uri.file(file).fsPath !== document.uri.fsPath) return [];
          // Places are those of the saved file, so an edit may have moved the name.
          const lines = document.getText().split("\n");
          const mentions = (text: string) => text.split(/[\s:,{}"']+/).includes(name);
          const at = lines
            .flatMap((text, i) => (mentions(text) ? [i] : []))
            .sort((a, b) => Math.abs(a - line + 1) - Math.abs(b - line + 1))[0];
          if (at === undefined) return [];
          return Object.entries(actions).map(
            ([action, title]) =>
              new CodeLens(new Range(at, 0, at, 0), {
                title,
                command: `assay.${action}`,
                arguments: [subject],
              }),
          );
        }
        return project.jobs.flatMap(({ job, place, tasks }) => [
          ...lensesAt(place, job, JOB_ACTIONS, { job }),
          ...tasks.flatMap(({ key, place }) => lensesAt(place, key, TASK_ACTIONS, { job, task: key })),
        ]);
      },
    }),
  ];
}
