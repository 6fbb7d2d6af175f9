import { type NotebookCellExecution, NotebookCellOutput, NotebookCellOutputItem } from "vscode";
import type { Output, OutputChange } from "../../kernels/client/outputs.js";

export function toCellOutput(output: Output): NotebookCellOutput {
  return new NotebookCellOutput(toItems(output), { outputType: output.output_type });
}

function toItems(output: Output): NotebookCellOutputItem[] {
  if (output.output_type === "stream") return [NotebookCellOutputItem[output.name](output.text)];
  if (output.output_type === "error") {
    const { ename: name, evalue: message, traceback } = output;
    return [NotebookCellOutputItem.error({ name, message, stack: traceback.join("\n") })];
  }
  return Object.entries(output.data).map(([mime, value]) => {
    if (typeof value !== "string" || mime.endsWith("json")) return NotebookCellOutputItem.json(value, mime);
    const isBinary = mime.startsWith("image/") && !mime.includes("svg");
    return new NotebookCellOutputItem(Buffer.from(value, isBinary ? "base64" : "utf8"), mime);
  });
}

/** Shows a running cell's outputs. `displays` outlives it, since a later cell may update one. */
export function createOutputWriter(
  execution: NotebookCellExecution,
  displays: Map<string, NotebookCellOutput[]>,
): (change: OutputChange) => void {
  let stream: { name: string; output: NotebookCellOutput } | undefined;
  let clearing = false;

  function clear() {
    void execution.clearOutput();
    stream = undefined;
    clearing = false;
  }

  function add(output: Output, displayId: string | undefined) {
    if (clearing) clear();
    if (output.output_type === "stream" && stream?.name === output.name) {
      void execution.appendOutputItems(toItems(output), stream.output);
      return;
    }
    const shown = toCellOutput(output);
    void execution.appendOutput(shown);
    stream = output.output_type === "stream" ? { name: output.name, output: shown } : undefined;
    if (displayId !== undefined) displays.set(displayId, [...(displays.get(displayId) ?? []), shown]);
  }

  return (change) => {
    if (change.change === "add") add(change.output, change.displayId);
    else if (change.change === "update") {
      for (const shown of displays.get(change.displayId) ?? [])
        void execution.replaceOutputItems(toItems(change.output), shown);
    } else if (change.wait) clearing = true;
    else clear();
  };
}
