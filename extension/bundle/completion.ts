import { basename } from "node:path";
import {
  CompletionItem,
  CompletionItemKind,
  type Disposable,
  Hover,
  languages,
  Position,
  Range,
  SnippetString,
  type TextDocument,
  Uri,
} from "vscode";
import { BUNDLE_FILES } from "../../kernels/workspace.js";
import type { Project } from "../project/project.js";
import { BUNDLE_DOCUMENTS } from "./lenses.js";
import { findPath, type Schema, schemasAt, suggest } from "./schema.js";

/** Keys, values and their descriptions in a bundle's files, from `bundle schema`. */
export function registerBundleCompletion(project: Project): Disposable[] {
  let schema: Promise<Schema> | undefined;

  async function maybePlace(document: TextDocument, position: Position) {
    const { fsPath } = document.uri;
    const isOurs =
      BUNDLE_FILES.includes(basename(fsPath)) ||
      project.bundle?.files.some((file) => Uri.file(file).fsPath === fsPath);
    if (!isOurs || project.lack) return undefined;
    schema ??= project.cli().then((cli) => cli.json("schema"));
    return { root: await schema, ...findPath(document.getText(new Range(new Position(0, 0), position))) };
  }

  async function provideCompletionItems(document: TextDocument, position: Position) {
    const place = await maybePlace(document, position);
    if (!place) return [];
    const { root, path, inValue } = place;
    if (inValue && path.slice(-3).join(" ") === "depends_on - task_key") {
      const tasks = project.jobs.find(({ job }) => job === path[path.indexOf("jobs") + 1])?.tasks ?? [];
      return tasks.map(({ key }) => new CompletionItem(key, CompletionItemKind.Reference));
    }
    // The editor indents a new line as far as the line's start, and a key after a dash stands further in.
    const dashes = /^\s*((?:-\s+)*)/.exec(document.lineAt(position).text)?.[1] ?? "";
    return suggest(root, path, inValue).map(({ label, insertText, kind, description }) =>
      Object.assign(
        new CompletionItem(
          label,
          kind === "key" ? CompletionItemKind.Property : CompletionItemKind.EnumMember,
        ),
        {
          insertText: new SnippetString().appendText(
            insertText.replace("\n", `\n${" ".repeat(dashes.length)}`),
          ),
          documentation: description,
        },
      ),
    );
  }

  async function provideHover(document: TextDocument, position: Position) {
    const key = document.getWordRangeAtPosition(position, /\w+:/);
    const place = key && (await maybePlace(document, key.end));
    const description =
      place && schemasAt(place.root, place.path).find((each) => each.description)?.description;
    return description ? new Hover(description, key) : undefined;
  }

  return [
    project.onDidChange(() => (schema = undefined)),
    languages.registerCompletionItemProvider(BUNDLE_DOCUMENTS, { provideCompletionItems }),
    languages.registerHoverProvider(BUNDLE_DOCUMENTS, { provideHover }),
  ];
}
