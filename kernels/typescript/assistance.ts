// Jupyter's completion and inspection, from the same language service as the editor's.
import { fromCode } from "../format/notebook.js";
import type { Question } from "../language/questions.js";
import { languageHandlers } from "../language/requests.js";
import type { OpenNotebook } from "./notebook.js";

type Content = Record<string, unknown>;

export async function complete(content: Content, notebook: OpenNotebook): Promise<object> {
  const { question, code } = toQuestion(content, notebook);
  const { start, items } = question ? await languageHandlers.complete(question) : { start: 0, items: [] };
  const end = question?.offset ?? 0;
  const matches = items
    .filter(({ label, span }) => !span && label.startsWith(code.slice(start, end)))
    .sort((a, b) => a.sortText.localeCompare(b.sortText))
    .map(({ label, insertText }) => insertText ?? label);
  const toCodePoints = (offset: number) => Array.from(code.slice(0, offset)).length;
  return { matches, cursor_start: toCodePoints(start), cursor_end: toCodePoints(end), metadata: {} };
}

export async function inspect(content: Content, notebook: OpenNotebook): Promise<object> {
  const { question } = toQuestion(content, notebook);
  const found = question && (await languageHandlers.hover(question));
  const data = found ? { "text/plain": `${found.signature}\n\n${found.documentation}`.trim() } : {};
  return { found: Boolean(found), data, metadata: {} };
}

/** Jupyter counts the cursor's position in code points, and the compiler in UTF-16 units. */
function toQuestion(
  { code: given, cursor_pos }: Content,
  { file, history }: OpenNotebook,
): { question?: Question; code: string } {
  const code = String(given);
  if (fromCode(code).language !== "typescript") return { code };
  const offset = Array.from(code)
    .slice(0, typeof cursor_pos === "number" ? cursor_pos : undefined)
    .join("").length;
  return {
    code,
    question: { path: file, cells: [...history, code].map(fromCode), cell: history.length, offset },
  };
}
