import { dirname, resolve } from "node:path";
import { AssayError, formatPlace } from "../../../lakehouse/error.js";
import { kernelCommand } from "../../package.js";
import { fromCaller } from "../callers.js";
import { currentHost } from "../current-host.js";
import type { Host } from "../host.js";

/** Notebooks that call each other in a circle would otherwise start processes without end. */
const MAX_DEPTH = 10;

/** Unwinds the cell that called `dbutils.notebook.exit`. */
export class NotebookExit extends Error {
  override name = "NotebookExit";

  constructor(readonly value: string) {
    super("dbutils.notebook.exit() ends the notebook by throwing. Let it pass through your catch block.");
  }
}

export const notebook = {
  /** Ends the notebook here, as a success. A caller of `run` gets the value. */
  exit(value = ""): never {
    throw new NotebookExit(typeof value === "string" ? value : JSON.stringify(value));
  },

  /** Runs another notebook in a kernel of its own, and gives its exit value. A time-out of 0 is none. */
  run(path: string, timeoutSeconds = 0, parameters: Record<string, string> = {}): Promise<string> {
    const host = currentHost();
    const earlierWork = host.withSession(() => undefined);
    return fromCaller(host.track(earlierWork.then(() => runChild(host, path, timeoutSeconds, parameters))));
  },
};

async function runChild(
  host: Host,
  path: string,
  timeoutSeconds: number,
  given: Record<string, string>,
): Promise<string> {
  const { context, signal } = host;
  const depth = Number(process.env.ASSAY_NOTEBOOK_DEPTH ?? 0) + 1;
  if (depth > MAX_DEPTH) throw new AssayError(`Notebooks call each other more than ${MAX_DEPTH} deep.`);
  const [{ findNotebook, readNotebook }, { startKernel }, { runCells }] = await Promise.all([
    import("../../format/read.js"),
    import("../../client/kernel.js"),
    import("../../client/run.js"),
  ]);
  const file = findNotebook(resolve(dirname(context.path ?? "./cell"), path));
  const child = readNotebook(file);
  host.dependOn(file);

  const inherited = ["catalog", "schema"].map((name): [string, string] => [
    name,
    host.widgets.maybeGet(name) ?? "",
  ]);
  const parameters = { ...Object.fromEntries(inherited.filter(([, value]) => value)), ...given };
  const timeout = timeoutSeconds > 0 ? AbortSignal.timeout(timeoutSeconds * 1000) : undefined;
  const kernel = await startKernel({
    command: kernelCommand(),
    env: { ...process.env, ASSAY_NOTEBOOK_DEPTH: String(depth) },
  });
  const stop = () => void kernel.shutdown();
  for (const reason of [signal, timeout]) reason?.addEventListener("abort", stop);
  try {
    signal.throwIfAborted();
    await kernel.request("open", { ...context, path: file, parameters, parameterBases: {}, args: [] });
    const { failure, exit = "" } = await runCells(kernel, file, child, {
      onOutput(change) {
        if (change.change === "add" && change.output.output_type === "stream")
          host.screen.write(change.output.name, change.output.text);
      },
      onReport({ activity, used }) {
        for (const each of activity) host.report(each);
        for (const each of used.files) host.dependOn(each);
      },
    });
    if (!failure) return exit;
    const { message, place = { file }, expected, cell, ...details } = failure;
    if (message.startsWith(`${place.file}:`))
      throw new AssayError(message, { details: { ...details, place } });
    throw new AssayError(`${formatPlace(place)}: ${message}`, { details });
  } catch (error) {
    throw timeout?.aborted ? new AssayError(`${path} did not finish within ${timeoutSeconds} s.`) : error;
  } finally {
    for (const reason of [signal, timeout]) reason?.removeEventListener("abort", stop);
    await kernel.shutdown();
  }
}
