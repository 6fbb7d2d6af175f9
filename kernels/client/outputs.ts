import type { MimeBundle } from "../messages.js";

/** A cell's output, as the `.ipynb` format stores it. */
export type Output = StreamOutput | DisplayOutput | ErrorOutput;

export interface StreamOutput {
  output_type: "stream";
  name: "stdout" | "stderr";
  text: string;
}

export interface DisplayOutput {
  output_type: "display_data" | "execute_result";
  data: MimeBundle;
  metadata: Record<string, unknown>;
  execution_count?: number;
}

export interface ErrorOutput {
  output_type: "error";
  ename: string;
  evalue: string;
  traceback: string[];
}

/** What a running cell does to the outputs. `update` may aim at an output of an earlier cell. */
export type OutputChange =
  | { change: "add"; output: Output; displayId?: string }
  | { change: "update"; output: DisplayOutput; displayId: string }
  | { change: "clear"; wait: boolean };

/** Reads an IOPub message. Those that are not about outputs give nothing. */
export function maybeOutputChange(type: string, content: object): OutputChange | undefined {
  const { transient, ...fields } = content as { transient?: { display_id?: string }; wait?: boolean };
  const displayId = transient?.display_id;
  switch (type) {
    case "stream":
    case "error":
      return { change: "add", output: { output_type: type, ...fields } as Output };
    case "display_data":
    case "execute_result":
      return { change: "add", output: { output_type: type, metadata: {}, ...fields } as Output, displayId };
    case "update_display_data": {
      const output = { output_type: "display_data", metadata: {}, ...fields } as DisplayOutput;
      return displayId === undefined ? undefined : { change: "update", output, displayId };
    }
    case "clear_output":
      return { change: "clear", wait: fields.wait === true };
    default:
      return undefined;
  }
}

/** The outputs of a notebook's cells, as the changes so far have left them. */
export class OutputStore {
  private readonly cells = new Map<number, Output[]>();
  private readonly displays = new Map<string, DisplayOutput[]>();
  private readonly clearing = new Set<number>();

  of(cell: number): Output[] {
    return this.cells.get(cell) ?? [];
  }

  apply(cell: number, change: OutputChange): void {
    if (change.change === "add") this.add(cell, { ...change.output }, change.displayId);
    else if (change.change === "update") this.update(change.displayId, change.output);
    else if (change.wait) this.clearing.add(cell);
    else this.cells.delete(cell);
  }

  private add(cell: number, output: Output, displayId: string | undefined): void {
    const outputs = this.clearing.delete(cell) ? [] : this.of(cell);
    const last = outputs.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      last.text += output.text;
    } else {
      outputs.push(output);
    }
    this.cells.set(cell, outputs);
    if (displayId !== undefined && "data" in output) {
      this.displays.set(displayId, [...(this.displays.get(displayId) ?? []), output]);
    }
  }

  private update(displayId: string, { data, metadata }: DisplayOutput): void {
    for (const output of this.displays.get(displayId) ?? []) Object.assign(output, { data, metadata });
  }
}
