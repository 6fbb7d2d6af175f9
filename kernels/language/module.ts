import { dirname, resolve } from "node:path";
import { AssayError } from "../../lakehouse/error.js";
import { findNotebook, readNotebook } from "../format/read.js";
import { outline } from "./outline.js";
import type { Cursor, NotebookText } from "./questions.js";

/**
 * A notebook as one TypeScript module, so that types and narrowing flow from cell to cell. A cell that
 * declares a name again opens a block, in which the new declaration hides the old.
 */
export class NotebookModule {
  readonly text: string;
  private readonly spans = new Map<number, { start: number; end: number }>();

  /** A cell with a syntax error would swallow those after it, so only `focus` is kept as it is typed. */
  constructor({ path, cells }: NotebookText, focus?: number) {
    const pieces = cells.flatMap(({ language, source }, cell): { source: string; cell?: number }[] => {
      if (language === "magic") return findIncluded(source, path, [path]).map((text) => ({ source: text }));
      return language === "typescript" ? [{ source, cell }] : [];
    });
    // The compiler resolves only the imports that it finds outside every block.
    const specifiers = pieces.flatMap(({ source }) => outline(source).specifiers.map(({ text }) => text));
    let text = [...new Set(specifiers)].map((name) => `import {} from ${JSON.stringify(name)};\n`).join("");
    let blocks = 0;
    let scope = new Set<string>();

    for (const { source, cell } of pieces) {
      const { declared, imported, syntaxErrors } = outline(source);
      if (declared.some((name) => scope.has(name))) {
        text += "{\n";
        blocks++;
        scope = new Set();
      }
      for (const name of [...declared, ...imported]) scope.add(name);
      if (syntaxErrors.length > 0 && (cell === undefined || cell !== focus)) {
        const names = [...declared, ...imported].filter(Boolean);
        text += names.map((name) => `let ${name}: any; type ${name} = any;\n`).join("");
        continue;
      }
      if (cell !== undefined) this.spans.set(cell, { start: text.length, end: text.length + source.length });
      text += `${source}\n;\n`;
    }
    this.text = text + "}".repeat(blocks);
  }

  maybeStart(cell: number): number | undefined {
    return this.spans.get(cell)?.start;
  }

  maybeCursor(position: number): Cursor | undefined {
    const found = [...this.spans].find(([, { start, end }]) => start <= position && position <= end);
    return found && { cell: found[0], offset: position - found[1].start };
  }
}

/** The TypeScript that a `%run` brings in, with its relative imports made absolute. */
function findIncluded(magic: string, from: string, running: string[]): string[] {
  const target = /^\s*%run\s+(["']?)(.+?)\1\s*$/.exec(magic)?.[2];
  if (target === undefined) return [];
  try {
    const file = findNotebook(resolve(dirname(from), target));
    if (running.includes(file)) return [];
    return readNotebook(file).cells.flatMap(({ language, source }) => {
      if (language === "magic") return findIncluded(source, file, [...running, file]);
      return language === "typescript" ? [anchorImports(source, dirname(file))] : [];
    });
  } catch (error) {
    if (error instanceof AssayError) return []; // Running the cell reports it.
    throw error;
  }
}

function anchorImports(source: string, folder: string): string {
  return outline(source)
    .specifiers.filter(({ text }) => text.startsWith("."))
    .reduceRight((result, { text, start }) => {
      const absolute = JSON.stringify(resolve(folder, text));
      return result.slice(0, start - 1) + absolute + result.slice(start + text.length + 1);
    }, source);
}
