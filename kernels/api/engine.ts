import type { Engine } from "../../lakehouse/engine.js";
import type { NotebookContext } from "../protocol.js";

/** The process's engine. It starts on first use, and stays for as long as notebooks ask for the same one. */
export class WarmEngine {
  private open?: { settings: string; engine: Engine };

  async get({ engine, threads, memoryBytes }: NotebookContext): Promise<Engine> {
    const settings = JSON.stringify([engine, threads, memoryBytes]);
    if (this.open?.settings === settings) return this.open.engine;
    await this.open?.engine.close();
    this.open = undefined;
    const { openEngine } = await import("../../lakehouse/engine.js");
    this.open = { settings, engine: await openEngine({ engine, threads, memoryBytes }) };
    return this.open.engine;
  }
}
