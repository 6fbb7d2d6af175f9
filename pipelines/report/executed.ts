import type { Output } from "../../kernels/client/outputs.js";
import { parseIpynb } from "../../kernels/format/ipynb.js";
import type { Cell } from "../../kernels/format/notebook.js";

export interface ExecutedCell extends Pick<Cell, "language" | "source" | "title"> {
  outputs: Output[];
}

/** The cells of an `.ipynb` file, with their outputs. */
export function parseExecuted(text: string, file: string): ExecutedCell[] {
  const { cells } = parseIpynb(text, file);
  const stored = JSON.parse(text) as { cells: { outputs?: Output[] }[] };
  return cells.map(({ language, source, title }, i) => ({
    language,
    source,
    title,
    outputs: (stored.cells[i]?.outputs ?? []).map(joinLines),
  }));
}

/** The format lets any text be stored as a list of its lines. */
function joinLines(output: Output): Output {
  if (output.output_type === "error") return output;
  if (output.output_type === "stream") return { ...output, text: [output.text].flat().join("") };
  const entries = Object.entries(output.data).map(([mime, value]) => [
    mime,
    Array.isArray(value) && !mime.endsWith("json") ? value.join("") : value,
  ]);
  return { ...output, data: Object.fromEntries(entries) as Record<string, unknown> };
}
