import type { Kernel as Jupyter, KernelMessage } from "@jupyterlab/services";
import { AssayError } from "../../lakehouse/error.js";
import { type CellOrigin, type CellReport, COMM_TARGET, type KernelRequests } from "../protocol.js";
import { connect } from "./connection.js";
import { startIpcTransport } from "./ipc.js";
import { maybeOutputChange, type OutputChange } from "./outputs.js";
import type { ProcessOptions } from "./process.js";
import type { Transport } from "./transport.js";

export interface ExecuteOptions {
  origin?: CellOrigin;
  onOutput?: (change: OutputChange) => void;
}

export interface Execution extends CellReport {
  executionCount: number | null;
  /** Present, with `failure`, if the cell failed. */
  traceback?: string[];
}

/** Starts Assay's kernel: `command` is Node and the package's `dist/kernel.js`. */
export function startKernel(options: ProcessOptions): Promise<Kernel> {
  return Kernel.over(startIpcTransport(options));
}

/** A running kernel of any language. If its process ends, every call rejects with an error that says how. */
export class Kernel {
  private readonly waiting = new Set<(error: AssayError) => void>();
  private death?: AssayError;
  private retired = false;

  private constructor(
    private readonly transport: Transport,
    readonly connection: Jupyter.IKernelConnection,
  ) {
    void this.ended.then((reason) => {
      this.death = new AssayError(reason);
      for (const reject of this.waiting) reject(this.death);
    });
  }

  static async over(transport: Transport): Promise<Kernel> {
    const kernel = new Kernel(transport, await connect(transport));
    await kernel.whileAlive(() => kernel.connection.info);
    return kernel;
  }

  get ended(): Promise<string> {
    return this.transport.process.ended;
  }

  get isAlive(): boolean {
    return this.death === undefined;
  }

  get isReusable(): boolean {
    return this.isAlive && !this.retired;
  }

  /** Marks the kernel as unfit for another notebook. */
  retire(): void {
    this.retired = true;
  }

  execute(code: string, { origin, onOutput }: ExecuteOptions = {}): Promise<Execution> {
    return this.whileAlive(async () => {
      this.transport.process.onOutput = (name, text) =>
        onOutput?.({ change: "add", output: { output_type: "stream", name, text } });
      const request = { code, allow_stdin: false, stop_on_error: false };
      const future = this.connection.requestExecute(request, true, origin ? { assay: { ...origin } } : {});
      future.onIOPub = ({ header, content }) => {
        const change = maybeOutputChange(header.msg_type, content);
        if (change) onOutput?.(change);
      };
      return toExecution(await future.done);
    });
  }

  /** Only Assay's own kernel answers these. */
  request<Method extends keyof KernelRequests>(
    method: Method,
    params: KernelRequests[Method]["params"],
  ): Promise<KernelRequests[Method]["result"]> {
    return this.whileAlive(async () => {
      const comm = this.connection.createComm(COMM_TARGET);
      const closed = new Promise<KernelMessage.ICommCloseMsg>((resolve) => (comm.onClose = resolve));
      comm.open(JSON.parse(JSON.stringify({ method, params })) as Record<string, never>);
      const { result, error } = (await closed).content.data as { result?: unknown; error?: string };
      if (error !== undefined) throw new AssayError(error);
      return result as KernelRequests[Method]["result"];
    });
  }

  interrupt(): void {
    this.transport.interrupt();
  }

  /** Ends the kernel at once. Tables are safe, because a commit is a single atomic step. */
  async shutdown(): Promise<void> {
    this.transport.process.kill();
    await this.ended;
  }

  private whileAlive<T>(call: () => Promise<T>): Promise<T> {
    if (this.death) return Promise.reject(this.death);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void call()
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }
}

function toExecution({ content, metadata }: KernelMessage.IExecuteReplyMsg): Execution {
  const report = {
    activity: [],
    taskValues: {},
    used: { parameters: [], files: [] },
    ...(metadata.assay as Partial<CellReport> | undefined),
  };
  const execution = { ...report, executionCount: content.execution_count };
  if (content.status === "ok") return execution;
  const { ename, evalue, traceback = [] } = content as Partial<KernelMessage.IReplyErrorContent>;
  const message = [ename, evalue].filter(Boolean).join(": ") || "The cell failed.";
  return { ...execution, failure: report.failure ?? { message }, traceback };
}
