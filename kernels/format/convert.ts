import { AssayError } from "../../lakehouse/error.js";
import { isTypeScript, serializeIpynb } from "./ipynb.js";
import { readNotebook } from "./read.js";
import { parseSource, serializeSource } from "./source.js";

/** A notebook's text in the other format. Outputs are left behind, since a source file has none. */
export function convertNotebook(file: string): string {
  const notebook = readNotebook(file);
  if (!/\.ipynb$/i.test(file)) return serializeIpynb(notebook);
  if (!isTypeScript(notebook)) {
    throw new AssayError(
      `${file} is a ${notebook.kernel?.language ?? ""} notebook, and a .nb.ts file holds TypeScript. It runs as a task as it is.`,
    );
  }
  for (const [i, cell] of notebook.cells.entries()) {
    const [first, ...others] = parseSource(serializeSource({ cells: [cell] })).cells;
    if (others.length > 0 || first?.language !== cell.language) {
      throw new AssayError(
        `${file}, cell ${i + 1}: a "// COMMAND" or "// MAGIC" comment in it would mean something else in a .nb.ts file.`,
      );
    }
  }
  return serializeSource(notebook);
}

export function convertedName(file: string): string {
  return /\.ipynb$/i.test(file)
    ? file.replace(/\.ipynb$/i, ".nb.ts")
    : file.replace(/(\.nb)?\.\w+$/, ".ipynb");
}
