import { join } from "node:path";
import type {
  Memento,
  NotebookCell,
  NotebookCellExecution,
  NotebookCellOutput,
  NotebookDocument,
} from "vscode";
import type { Kernel } from "../../kernels/client/kernel.js";
import { toCode } from "../../kernels/format/notebook.js";
import type { CellReport, Failure, NotebookContext, Widget } from "../../kernels/protocol.js";
import { messageOf } from "../../lakehouse/error.js";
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

  get isBusy(): boolean {
    return this.running !== undefined;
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
    (await this.maybeKernel())?.interrupt();
  }

  /** Ends the kernel. The next cell starts a new one. */
  async stop(): Promise<void> {
    this.dropWaiting();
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
    execution.start(Date.now());
    void execution.clearOutput();
    const write = createOutputWriter(execution, this.displays);
    let report: CellReport | undefined;
    try {
      const kernel = await this.prepare();
      const line =
        this.notebook.notebookType === NOTEBOOK_TYPE ? linesOf(this.notebook)[cell.index] : undefined;
      const origin = { file: this.notebook.uri.fsPath, line: line ?? 1, cell: cell.index };
      // A timer's output may come after its cell has ended, when VS Code takes no more.
      const result = await kernel.execute(toCode(cellOf(cell)), {
        origin,
        onOutput: (change) => this.running === cell && write(change),
      });
      report = result;
      execution.executionOrder = result.executionCount ?? undefined;
      this.widgets = await kernel.request("widgets", null);
    } catch (error) {
      const message = this.started || this.project.lack ? messageOf(error) : "The kernel was restarted.";
      write({
        change: "add",
        output: { output_type: "error", ename: "Kernel", evalue: message, traceback: [message] },
      });
    }
    const succeeded = report !== undefined && !report.failure;
    this.failure = report?.failure && { ...report.failure, at: cell };
    this.running = undefined;
    execution.end(succeeded, Date.now());
    if (!succeeded || report?.exit !== undefined) this.dropWaiting();
    this.onChange(report);
  }

  /** A kernel with the current parameters. Another warehouse or engine takes a new one. */
  private async prepare(): Promise<Kernel> {
    const cli = await this.project.cli();
    const { parameters, notebook, project } = this;
    const context: NotebookContext = {
      path: notebook.isUntitled ? join(cli.cwd, notebook.uri.path) : notebook.uri.fsPath,
      warehouse: project.warehouse ?? "",
      engine: project.bundle?.engine,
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
