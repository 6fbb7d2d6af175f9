import { inspect } from "node:util";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import { NotebookExit } from "../api/dbutils/notebook.js";
import { Interrupted } from "../api/interrupted.js";
import { createMessage, createReply, type Header, type Message } from "../messages.js";
import { type CellOrigin, type CellReport, COMM_TARGET } from "../protocol.js";
import { createRedact } from "../secrets.js";
import { describeFailure } from "./failure.js";
import { answerQuestion } from "./questions.js";
import { Publisher } from "./publisher.js";
import { handlers } from "./requests.js";
import { Runtime } from "./runtime.js";

/** The kernel's side of Jupyter's messaging protocol. Cells run in turn; everything else is answered at once. */
export class KernelServer {
  private readonly redact = createRedact();
  private readonly publisher = new Publisher((type, content) => this.publishOutput(type, content));
  private readonly runtime = new Runtime(this.publisher);
  private cells: Promise<void> = Promise.resolve();
  private executionCount = 0;
  /** Counts the failures that asked for the cells queued behind them to be dropped. */
  private aborts = 0;
  /** The request that outputs belong to. A timer's late output goes to the last cell. */
  private latest?: Message;

  constructor(private readonly send: (message: Message) => void) {
    this.publisher.capture("stdout");
    this.publisher.capture("stderr");
  }

  receive(request: Message): void {
    const { aborts } = this;
    if (request.header.msg_type === "execute_request") {
      const execute = () => (aborts === this.aborts ? this.execute(request) : this.skip(request));
      this.cells = this.cells.then(() => this.whileBusy(request, execute));
    } else {
      void this.whileBusy(request, () => this.answer(request));
    }
  }

  interrupt(): void {
    this.runtime.stop(new Interrupted());
  }

  /** An error that nothing awaited fails the running cell. Between cells it is only shown. */
  reportStray(error: unknown): void {
    if (error instanceof Interrupted || this.runtime.stop(error)) return;
    this.publisher.write("stderr", `Uncaught ${error instanceof Error ? String(error) : inspect(error)}\n`);
  }

  private async whileBusy(request: Message, work: () => Promise<void> | void): Promise<void> {
    this.publish(request.header, "status", { execution_state: "busy" });
    try {
      await work();
    } catch (error) {
      this.send(
        createReply(request, { status: "error", ename: "Error", evalue: messageOf(error), traceback: [] }),
      );
    }
    this.publish(request.header, "status", { execution_state: "idle" });
  }

  private async answer(request: Message): Promise<void> {
    if (request.header.msg_type === "comm_open") return this.call(request);
    const content = await answerQuestion(request, this.runtime);
    if (content) this.send(createReply(request, { status: "ok", ...content }));
  }

  private async call({ header, content }: Message): Promise<void> {
    const { method = "", params } = (content.data ?? {}) as { method?: string; params?: never };
    let data: object;
    try {
      if (content.target_name !== COMM_TARGET || !Object.hasOwn(handlers, method)) {
        throw new AssayError(`This kernel has no call named "${method}". Update Assay in the workspace.`);
      }
      data = { result: await handlers[method as keyof typeof handlers](this.runtime, params as never) };
    } catch (error) {
      data = { error: messageOf(error) };
    }
    this.publish(header, "comm_close", { comm_id: content.comm_id, data: this.redact(data) });
  }

  private async execute(request: Message): Promise<void> {
    const { code, silent, store_history = true, stop_on_error = true } = request.content;
    const execution_count = silent || !store_history ? this.executionCount : ++this.executionCount;
    const { notebook, maps } = this.runtime;
    const origin = request.metadata.assay as CellOrigin | undefined;
    const place = { file: origin?.file ?? notebook.file, line: origin?.line ?? 1 };
    this.latest = request;
    this.publishOutput("execute_input", { code, execution_count });

    let outcome: Pick<CellReport, "exit" | "failure"> = {};
    let reply: object = { status: "ok", user_expressions: {}, payload: [] };
    try {
      const data = await notebook.run(String(code), place);
      this.publisher.finish();
      if (data) this.publishOutput("execute_result", { data, metadata: {}, execution_count });
    } catch (error) {
      this.publisher.finish();
      if (error instanceof NotebookExit) {
        outcome = { exit: error.value };
      } else {
        const { failure, ...content } = describeFailure(error, maps, { place: { ...place, column: 1 } });
        outcome = { failure: { ...failure, cell: origin?.cell } };
        reply = { status: "error", ...this.redact(content) };
        this.publishOutput("error", content);
        if (stop_on_error) this.aborts++;
      }
    }
    const report: CellReport = { ...notebook.takeReport(), ...outcome };
    this.send(createReply(request, { ...reply, execution_count }, { assay: this.redact(report) }));
  }

  private skip(request: Message): void {
    this.send(createReply(request, { status: "aborted", execution_count: this.executionCount }));
  }

  private publishOutput(type: string, content: object): void {
    if (this.latest && !this.latest.content.silent)
      this.publish(this.latest.header, type, this.redact(content));
  }

  private publish(parent: Header, type: string, content: object): void {
    this.send(createMessage("iopub", type, parent, content));
  }
}
