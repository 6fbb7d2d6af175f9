import { dirname, join } from "node:path";
import type {
  Memento,
  NotebookCell,
  NotebookCellExecution,
  NotebookCellOutput,
  NotebookDocument,
} from "vscode";
import type { Execution, Kernel } from "../../kernels/client/kernel.js";
import type { OutputChange } from "../../kernels/client/outputs.js";
import { toCode } from "../../kernels/format/notebook.js";
import type { CellReport, Failure, NotebookContext, Widget } from "../../kernels/protocol.js";
import { defaultWarehouse, maybeBundleFile } from "../../kernels/workspace.js";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import type { Project } from "../project/project.js";
import { createOutputWriter } from "./outputs.js";
import { cellOf, linesOf, NOTEBOOK_TYPE } from "./serializer.js";

/** One open notebook's kernel, and the cells that wait for it. */
export class NotebookSession {
  /** Those that the cells run so far have declared. */
  widgets: Widget[] = [];
  /** Of the last cell that ran. */
  failure?: Failure & { at: NotebookCell };
  /** Resolves when no cell is running. */
  idle: Promise<void> = Promise.resolve();
  private started?: { kernel: Promise<Kernel>; place: string };
  private readonly waiting = new Map<NotebookCell, NotebookCellExecution>();
  private running?: NotebookCell;
  /** Why the running cell must end, if the user has asked for that. */
  private stopped?: string;
  private readonly displays = new Map<string, NotebookCellOutput[]>();

  constructor(
    readonly notebook: NotebookDocument,
    private readonly project: Project,
    private readonly state: Memento,
    private readonly onChange: (report?: CellReport) => void,
  ) {}

  /** The task that runs this notebook, if any. */
  get owner() {
    return this.project.tasksOf(this.notebook.uri.fsPath)[0];
  }

  /** The values that the user set, which win over the job's. */
  get overrides(): Record<string, string> {
    return this.state.get(`widgets:${this.notebook.uri.toString()}`, {});
  }

  get parameters(): Record<string, string> {
    return { ...this.owner?.task.parameters, ...this.overrides };
  }

  async setOverrides(values: Record<string, string>): Promise<void> {
    await this.state.update(`widgets:${this.notebook.uri.toString()}`, values);
    this.onChange();
  }

  /** The kernel, if one has started and lives. */
  async maybeKernel(): Promise<Kernel | undefined> {
    const kernel = await this.started?.kernel.catch(() => undefined);
    return kernel?.isAlive ? kernel : undefined;
  }

  enqueue(cell: NotebookCell, createExecution: () => NotebookCellExecution): void {
    if (this.waiting.has(cell) || this.running === cell) return;
    const execution = createExecution();
    this.waiting.set(cell, execution);
    this.idle = this.idle
      .then(async () => {
        if (this.waiting.get(cell) !== execution) return;
        this.waiting.delete(cell);
        await this.run(execution);
      })
      .catch(console.error);
  }

  async interrupt(): Promise<void> {
    this.dropWaiting();
    this.stopped = "The cell was interrupted.";
    (await this.maybeKernel())?.interrupt();
  }

  /** Ends the kernel. The next cell starts a new one. */
  async stop(): Promise<void> {
    this.dropWaiting();
    this.stopped = "The kernel was restarted.";
    const stopping = this.maybeKernel();
    this.started = undefined;
    await (await stopping)?.shutdown();
  }

  private dropWaiting(): void {
    for (const execution of this.waiting.values()) execution.end(undefined);
    this.waiting.clear();
  }

  private async run(execution: NotebookCellExecution): Promise<void> {
    const { cell } = execution;
    this.running = cell;
    this.stopped = undefined;
    execution.start(Date.now());
    void execution.clearOutput();
    const write = createOutputWriter(execution, this.displays);
    // A timer's output may come after its cell has ended, when VS Code takes no more.
    const onOutput = (change: OutputChange) => this.running === cell && write(change);
    const result = await this.execute(cell, onOutput).catch((error: unknown) => {
      const evalue = this.stopped ?? messageOf(error);
      write({
        change: "add",
        output: { output_type: "error", ename: "Kernel", evalue, traceback: [evalue] },
      });
      return undefined;
    });
    const succeeded = result !== undefined && !result.failure;
    this.failure = result?.failure && { ...result.failure, at: cell };
    this.running = undefined;
    execution.executionOrder = result?.executionCount ?? undefined;
    execution.end(succeeded, Date.now());
    // After an interrupt or a restart, whatever waits now was asked for since.
    if (!this.wasStopped() && (!succeeded || result.exit !== undefined)) this.dropWaiting();
    this.onChange(result);
  }

  private wasStopped(): boolean {
    return this.stopped !== undefined;
  }

  private async execute(cell: NotebookCell, onOutput: (change: OutputChange) => void): Promise<Execution> {
    const kernel = await this.prepare();
    if (this.stopped) throw new AssayError(this.stopped);
    const line =
      this.notebook.notebookType === NOTEBOOK_TYPE ? linesOf(this.notebook)[cell.index] : undefined;
    const origin = { file: this.notebook.uri.fsPath, line: line ?? 1, cell: cell.index };
    const result = await kernel
      .execute(toCode(cellOf(cell)), { origin, onOutput })
      .catch((cause: unknown) => {
        throw new AssayError(
          `${messageOf(cause)}\nIts variables are lost. The next cell starts a new kernel.`,
          { cause },
        );
      });
    this.widgets = await kernel.request("widgets", null);
    return result;
  }

  /** A kernel with the current parameters. Another warehouse or engine takes a new one. */
  private async prepare(): Promise<Kernel> {
    const cli = await this.project.cli();
    const { parameters, notebook, project } = this;
    const path = notebook.isUntitled ? join(cli.cwd, notebook.uri.path) : notebook.uri.fsPath;
    // A notebook of another bundle writes where `bundle run` would have it write.
    const bundleFile = maybeBundleFile(dirname(path));
    const isOurs = this.owner !== undefined || bundleFile === undefined || bundleFile === project.bundleFile;
    const context: NotebookContext = {
      path,
      warehouse: (isOurs ? project.warehouse : undefined) ?? defaultWarehouse(dirname(path)),
      engine: isOurs ? project.bundle?.engine : undefined,
      parameters,
      parameterBases: this.owner?.task.parameterBases,
    };
    const place = JSON.stringify([cli.installation, context.warehouse, context.engine]);
    const current = await this.maybeKernel();
    if (current && this.started?.place === place) {
      const defaults = Object.fromEntries(this.widgets.map(({ name, defaultValue }) => [name, defaultValue]));
      await current.request("setParameters", { ...defaults, ...parameters });
      return current;
    }
    await current?.shutdown();
    this.started = { kernel: cli.startKernel(), place };
    const kernel = await this.started.kernel;
    await kernel.request("open", context);
    return kernel;
  }
}
