import { Diagnostic, DiagnosticSeverity, type Disposable, languages, Range, Uri } from "vscode";
import type { Place } from "../../lakehouse/error.js";
import type { Project } from "../project/project.js";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** What `bundle validate` finds, in the Problems panel. */
export function registerProblems(project: Project): Disposable[] {
  const collection = languages.createDiagnosticCollection("assay-bundle");
  return [
    collection,
    project.onDidChange(() => {
      collection.clear();
      collection.set(
        project.problems.map(({ severity, message, place }) => [
          Uri.file(place.file),
          [Object.assign(new Diagnostic(toRange(place), message, SEVERITIES[severity]), { source: "Assay" })],
        ]),
      );
    }),
  ];
}

/** From the place to the end of its line. */
function toRange({ line = 1, column = 1 }: Place): Range {
  return new Range(line - 1, column - 1, line - 1, Number.MAX_SAFE_INTEGER);
}
