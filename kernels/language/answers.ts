import ts from "typescript";
import type { Place } from "../../lakehouse/error.js";
import type { Completions, Cursor, Description, Question, SignatureHelp, Span } from "./questions.js";
import { load } from "./service.js";

const preferences: ts.UserPreferences = { includeCompletionsWithInsertText: true };

function locate(question: Question) {
  const cells = question.cells.with(question.cell, {
    language: "typescript",
    source: question.cells[question.cell]?.source ?? "",
  });
  const loaded = load({ path: question.path, cells }, question.cell);
  const base = loaded.module.maybeStart(question.cell) ?? 0;
  const toSpan = ({ start, length }: ts.TextSpan): Span => ({
    start: start - base,
    end: start - base + length,
  });
  return { ...loaded, position: base + question.offset, toSpan };
}

export function complete(question: Question & { trigger?: string }): Completions {
  const { service, file, position, toSpan } = locate(question);
  const triggerCharacter = question.trigger as ts.CompletionsTriggerCharacter | undefined;
  const found = service.getCompletionsAtPosition(file, position, { ...preferences, triggerCharacter });
  const word = found?.optionalReplacementSpan ?? { start: position, length: 0 };
  const items = (found?.entries ?? []).map(({ name, kind, sortText, insertText, replacementSpan }) => ({
    label: name,
    kind,
    sortText,
    insertText,
    span: replacementSpan && toSpan(replacementSpan),
  }));
  return { ...toSpan(word), items };
}

export function describeCompletion(question: Question & { label: string }): Description | null {
  const { service, file, position } = locate(question);
  const found = service.getCompletionEntryDetails(
    file,
    position,
    question.label,
    {},
    undefined,
    preferences,
    undefined,
  );
  return found ? describe(found) : null;
}

export function hover(question: Question): (Description & Span) | null {
  const { service, file, position, toSpan } = locate(question);
  const found = service.getQuickInfoAtPosition(file, position);
  return found ? { ...describe(found), ...toSpan(found.textSpan) } : null;
}

export function signatureHelp(question: Question): SignatureHelp | null {
  const { service, file, position } = locate(question);
  const found = service.getSignatureHelpItems(file, position, {});
  if (!found) return null;
  const text = ts.displayPartsToString;
  const signatures = found.items.map((item) => {
    const parameters = item.parameters.map(({ displayParts }) => text(displayParts));
    const signature = text(item.prefixDisplayParts) + parameters.join(", ") + text(item.suffixDisplayParts);
    return { signature, parameters, documentation: text(item.documentation) };
  });
  return { signatures, activeSignature: found.selectedItemIndex, activeParameter: found.argumentIndex };
}

export function findDefinitions(question: Question): (Cursor | Required<Place>)[] {
  const { service, file, position, module } = locate(question);
  return (service.getDefinitionAtPosition(file, position) ?? []).flatMap<Cursor | Required<Place>>(
    ({ fileName, textSpan }) => {
      if (fileName === file) return module.maybeCursor(textSpan.start) ?? [];
      const at = service.getProgram()?.getSourceFile(fileName)?.getLineAndCharacterOfPosition(textSpan.start);
      return at ? { file: fileName, line: at.line + 1, column: at.character + 1 } : [];
    },
  );
}

function describe(info: Pick<ts.QuickInfo, "displayParts" | "documentation" | "tags">): Description {
  const tags = (info.tags ?? []).map(({ name, text }) => `_@${name}_ ${ts.displayPartsToString(text)}`);
  return {
    signature: ts.displayPartsToString(info.displayParts),
    documentation: [ts.displayPartsToString(info.documentation), ...tags].filter(Boolean).join("\n\n"),
  };
}
