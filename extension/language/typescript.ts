import {
  CompletionItem,
  CompletionItemKind,
  type Disposable,
  Hover,
  languages,
  Location,
  MarkdownString,
  ParameterInformation,
  Position,
  SignatureInformation,
  type TextDocument,
  Uri,
} from "vscode";
import type {
  Cursor,
  Description,
  LanguageRequests,
  NotebookText,
} from "../../kernels/language/questions.js";
import { CELL_LANGUAGE } from "../notebook/serializer.js";
import { maybeCell } from "../notebook/titles.js";
import type { SpareKernel } from "../project/spare-kernel.js";
import { maybeQuestion, toRange } from "./notebook-text.js";

const KINDS: Partial<Record<string, CompletionItemKind>> = {
  alias: CompletionItemKind.Variable,
  class: CompletionItemKind.Class,
  const: CompletionItemKind.Variable,
  directory: CompletionItemKind.Folder,
  enum: CompletionItemKind.Enum,
  function: CompletionItemKind.Function,
  interface: CompletionItemKind.Interface,
  keyword: CompletionItemKind.Keyword,
  let: CompletionItemKind.Variable,
  method: CompletionItemKind.Method,
  module: CompletionItemKind.Module,
  parameter: CompletionItemKind.Variable,
  script: CompletionItemKind.File,
  string: CompletionItemKind.Constant,
  type: CompletionItemKind.Class,
  var: CompletionItemKind.Variable,
};

type Item = CompletionItem & { question?: NotebookText & Cursor & { label: string } };

/** Completion, hover, signatures and definitions, from a compiler that sees the whole notebook. */
export function registerTypeScript(compiler: SpareKernel): Disposable[] {
  /** Nothing where there is no kernel: the side bar says why, and typing must not raise errors. */
  async function ask<Method extends keyof LanguageRequests>(
    method: Method,
    params: LanguageRequests[Method]["params"] | undefined,
  ) {
    const kernel = await compiler.get().catch(() => undefined);
    return params && kernel?.request(method, params);
  }

  async function complete(document: TextDocument, position: Position, trigger?: string): Promise<Item[]> {
    const question = maybeQuestion(document, position);
    const found = await ask("complete", question && { ...question, trigger });
    if (!question || !found) return [];
    return found.items.map(({ label, kind, sortText, insertText, span }) => {
      const replacing = toRange(document, span ?? found);
      return Object.assign(new CompletionItem(label, KINDS[kind] ?? CompletionItemKind.Property), {
        sortText,
        insertText,
        filterText: insertText?.startsWith("?.") ? `.${label}` : undefined,
        range: { inserting: replacing.with(undefined, position), replacing },
        question: { ...question, label },
      });
    });
  }

  return [
    languages.registerCompletionItemProvider(
      CELL_LANGUAGE,
      {
        provideCompletionItems: (document, position, _, { triggerCharacter }) =>
          complete(document, position, triggerCharacter),
        async resolveCompletionItem(item: Item) {
          const found = await ask("describeCompletion", item.question);
          return found
            ? Object.assign(item, {
                detail: found.signature,
                documentation: new MarkdownString(found.documentation),
              })
            : item;
        },
      },
      ...[".", '"', "'", "/"],
    ),
    languages.registerHoverProvider(CELL_LANGUAGE, {
      async provideHover(document, position) {
        const found = await ask("hover", maybeQuestion(document, position));
        return found && new Hover(toMarkdown(found), toRange(document, found));
      },
    }),
    languages.registerSignatureHelpProvider(
      CELL_LANGUAGE,
      {
        async provideSignatureHelp(document, position) {
          const found = await ask("signatureHelp", maybeQuestion(document, position));
          const signatures = found?.signatures.map(({ signature, documentation, parameters }) =>
            Object.assign(new SignatureInformation(signature, new MarkdownString(documentation)), {
              parameters: parameters.map((label) => new ParameterInformation(label)),
            }),
          );
          return found && signatures && { ...found, signatures };
        },
      },
      ...["(", ","],
    ),
    languages.registerDefinitionProvider(CELL_LANGUAGE, {
      async provideDefinition(document, position) {
        const found = await ask("definitions", maybeQuestion(document, position));
        return found?.map((place) => {
          if ("file" in place)
            return new Location(Uri.file(place.file), new Position(place.line - 1, place.column - 1));
          const target = maybeCell(document)?.notebook.cellAt(place.cell).document ?? document;
          return new Location(target.uri, target.positionAt(place.offset));
        });
      },
    }),
  ];
}

function toMarkdown({ signature, documentation }: Description): MarkdownString {
  return new MarkdownString().appendCodeblock(signature, CELL_LANGUAGE).appendMarkdown(documentation);
}
