import { messageOf } from "../../lakehouse/error.js";
import { type Cell, type Notebook, toCode } from "../format/notebook.js";
import type { CellReport, Failure } from "../protocol.js";
import type { Kernel } from "./kernel.js";
import { type OutputChange, OutputStore } from "./outputs.js";

/** A loop that prints without end would otherwise fill the memory and the disk. */
const MAX_PRINTED = 50_000_000;
const CUT_NOTICE = {
  output_type: "stream",
  name: "stderr",
  text: "\nThe notebook has printed 50 million characters. The rest is dropped.\n",
} as const;

export interface RunListeners {
  onCell?: (cell: Cell, index: number) => void;
  onOutput?: (change: OutputChange) => void;
  onReport?: (report: CellReport) => void;
  /** Once it aborts, no further cell starts. */
  signal?: AbortSignal;
}

export interface NotebookRun {
  outputs: OutputStore;
  exit?: string;
  failure?: Failure;
  traceback?: string[];
}

/** Runs a notebook's code cells in order, until one fails or exits. A kernel that dies fails its cell. */
export async function runCells(
  kernel: Kernel,
  file: string,
  { cells }: Notebook,
  listeners: RunListeners = {},
): Promise<NotebookRun> {
  const outputs = new OutputStore();
  let printed = 0;
  for (const [index, cell] of cells.entries()) {
    if (cell.language === "markdown" || cell.source.trim() === "") continue;
    if (listeners.signal?.aborted) break;
    listeners.onCell?.(cell, index);
    const origin = { file, line: cell.line ?? 1, cell: index };
    const here = { place: { file, line: cell.line }, cell: index };
    const onOutput = (given: OutputChange) => {
      let change = given;
      if (given.change === "add" && given.output.output_type === "stream") {
        if (printed > MAX_PRINTED) return;
        printed += given.output.text.length;
        if (printed > MAX_PRINTED) change = { change: "add", output: CUT_NOTICE };
      }
      outputs.apply(index, change);
      listeners.onOutput?.(change);
    };
    try {
      const execution = await kernel.execute(toCode(cell), { origin, onOutput });
      listeners.onReport?.(execution);
      const { failure, traceback, exit } = execution;
      if (failure) return { outputs, failure: { ...here, ...failure }, traceback };
      if (exit !== undefined) return { outputs, exit };
    } catch (error) {
      return { outputs, failure: { ...here, message: messageOf(error) } };
    }
  }
  return { outputs };
}
