import type { OutputChange } from "../../kernels/client/outputs.js";
import type { TaskOutput } from "./events.js";

/** What an output adds to a task's log. Tables, charts and results are in it only on request. */
export function maybeOutputText(
  change: OutputChange,
  withDisplays: boolean,
): Pick<TaskOutput, "stream" | "text"> | undefined {
  if (change.change === "clear") return undefined;
  const { output } = change;
  if (output.output_type === "stream") return { stream: output.name, text: output.text };
  if (output.output_type === "error" || !withDisplays) return undefined;
  const text = ["text/plain", "text/markdown", "text/html"]
    .map((type) => output.data[type])
    .find((form) => typeof form === "string");
  return { stream: "stdout", text: `${text ?? `[${Object.keys(output.data).join(", ")}]`}\n` };
}
