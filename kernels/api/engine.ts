import type { Engine } from "../../lakehouse/engine.js";
import type { NotebookContext } from "../protocol.js";

/** The process's engine. It starts on first use, and stays for as long as notebooks ask for the same one. */
export class WarmEngine {
  private open?: { address: string | undefined; limits: string; engine: Engine };

  async get({ engine: address, threads, memoryBytes }: NotebookContext): Promise<Engine> {
    const limits = [threads, memoryBytes].join();
    if (this.open && this.open.address === address) {
      if (this.open.limits !== limits) await this.open.engine.limit?.({ threads, memoryBytes });
      this.open.limits = limits;
      return this.open.engine;
    }
    await this.open?.engine.close();
    this.open = undefined;
    const { openEngine } = await import("../../lakehouse/engine.js");
    this.open = { address, limits, engine: await openEngine({ engine: address, threads, memoryBytes }) };
    return this.open.engine;
  }
}
