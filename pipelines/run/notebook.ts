import { dirname } from "node:path";
import { contextToEnvironment } from "../../kernels/api/default-context.js";
import type { Kernel } from "../../kernels/client/kernel.js";
import { type NotebookRun, runCells } from "../../kernels/client/run.js";
import { ASSAY_KERNEL, isTypeScript, serializeIpynb } from "../../kernels/format/ipynb.js";
import type { Notebook } from "../../kernels/format/notebook.js";
import { readNotebook } from "../../kernels/format/read.js";
import type { NotebookContext } from "../../kernels/protocol.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import type { Json } from "../../lakehouse/values.js";
import { type NotebookAction, valuesOf } from "../bundle/model.js";
import { ownParameters } from "../plan/parameters.js";
import { resolveParameters } from "../plan/references.js";
import { basesOf } from "../plan/to-graph.js";
import type { ActionResult, AttemptContext } from "./context.js";
import { maybeOutputText } from "./output-text.js";
import { onAbort } from "./stop.js";

/** How long an interrupted cell has to cancel its query and tidy up, before its kernel is ended. */
const GRACE_MS = 1500;

export async function runNotebook(action: NotebookAction, context: AttemptContext): Promise<ActionResult> {
  const { pool, folder } = context.run;
  const notebook = readNotebook(action.file);
  const opening = toNotebookContext(action, context);
  const name =
    action.kernel ?? (isTypeScript(notebook) ? undefined : notebook.kernel?.name) ?? ASSAY_KERNEL.name;

  let result: NotebookRun & ActionResult;
  if (name === ASSAY_KERNEL.name) {
    result = await pool.withKernel(context.signal, async (kernel) => {
      await kernel.request("open", opening);
      const ran = await execute(kernel, action.file, notebook, context);
      if (!ran.failure) await warnOfUnknownParameters(kernel, context);
      return ran;
    });
  } else {
    const { startNamedKernel } = await import("../../kernels/jupyter/start.js");
    const start = () =>
      startNamedKernel(
        name,
        { cwd: dirname(action.file), env: { ...process.env, ...contextToEnvironment(opening) } },
        context.signal,
      );
    context.onReport(undefined);
    result = await pool.withOwnKernel(context.signal, start, (kernel) =>
      execute(kernel, action.file, notebook, context),
    );
  }
  const { outputs, exit, ...rest } = result;
  if (exit && context.run.settings.alone)
    context.run.emit({ event: "task_output", task: context.name, stream: "stdout", text: `${exit}\n` });
  return {
    ...rest,
    notebook: folder.saveNotebook(
      context.name,
      serializeIpynb(notebook, (cell) => outputs.of(cell)),
    ),
  };
}

async function warnOfUnknownParameters(
  kernel: Kernel,
  { run, name: task, signal }: AttemptContext,
): Promise<void> {
  const typed = run.settings.typed ?? [];
  if (typed.length === 0 || signal.aborted) return;
  const known = ["catalog", "schema", ...(await kernel.request("knownParameters", null))];
  for (const name of typed.filter((each) => !known.includes(each))) {
    const message = `The notebook has no parameter "${name}".${didYouMean(name, known)}`;
    run.emit({ event: "task_activity", task, activity: { kind: "warning", message } });
  }
}

function toNotebookContext(
  action: NotebookAction,
  { run: { settings, share }, scope }: AttemptContext,
): NotebookContext {
  const parameters = {
    ...resolveParameters(ownParameters(action, scope.parameters), scope),
    ...scope.parameters,
  };
  const { warehouse, engine, args, showPersonalData } = settings;
  const taskValues = Object.fromEntries(
    [...(scope.upstream ?? [])].map(([key, { values = {} }]) => [key, values]),
  );
  return {
    path: action.file,
    warehouse,
    engine,
    args,
    showPersonalData,
    parameters: valuesOf(parameters),
    parameterBases: basesOf(parameters),
    taskValues: settings.alone ? undefined : taskValues,
    threads: share.threads,
    memoryBytes: share.memoryBytes,
  };
}

async function execute(
  kernel: Kernel,
  file: string,
  notebook: Notebook,
  { run, name: task, begin, onReport }: AttemptContext,
): Promise<NotebookRun & ActionResult> {
  const signal = begin();
  let grace: NodeJS.Timeout | undefined;
  const stopListening = onAbort(signal, () => {
    kernel.retire();
    kernel.interrupt();
    grace = setTimeout(() => void kernel.shutdown(), GRACE_MS);
  });
  let rows = 0;
  let values: Record<string, Json> | undefined;
  const result = await runCells(kernel, file, notebook, {
    signal,
    onCell: ({ title }, cell) =>
      run.emit({ event: "cell_started", task, cell, cells: notebook.cells.length, title }),
    onOutput(change) {
      const output = maybeOutputText(change, run.printsDisplays);
      if (output) run.emit({ event: "task_output", task, ...output });
    },
    onReport(report) {
      for (const activity of report.activity) {
        if ("rows" in activity) rows += activity.rows;
        run.emit({ event: "task_activity", task, activity });
      }
      if (Object.keys(report.taskValues).length > 0) values = { ...values, ...report.taskValues };
      onReport(report);
    },
  });
  stopListening();
  clearTimeout(grace);
  return { ...result, rows, values };
}
