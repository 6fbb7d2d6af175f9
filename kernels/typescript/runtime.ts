import { defaultContext } from "../api/default-context.js";
import { WarmEngine } from "../api/engine.js";
import type { Screen } from "../api/screen.js";
import type { NotebookContext } from "../protocol.js";
import { Modules } from "./modules.js";
import { OpenNotebook } from "./notebook.js";
import { SourceMaps } from "./source-maps.js";

/** What a kernel keeps warm from one notebook to the next, and the notebook that it has open. */
export class Runtime {
  readonly maps = new SourceMaps();
  private readonly modules = new Modules(this.maps);
  private readonly engine = new WarmEngine();
  private current?: OpenNotebook;

  constructor(private readonly screen: Screen) {}

  /** A plain Jupyter client opens nothing, and gets the workspace around the kernel's working directory. */
  get notebook(): OpenNotebook {
    return (this.current ??= this.create(defaultContext()));
  }

  async open(context: NotebookContext): Promise<void> {
    await this.close();
    this.current = this.create(context);
  }

  async close(): Promise<boolean> {
    const closing = this.current;
    this.current = undefined;
    this.maps.clear();
    return (await closing?.close()) ?? true;
  }

  /** Fails the running cell. Says whether there was one. */
  stop(reason: unknown): boolean {
    return this.current?.stop(reason) ?? false;
  }

  private create(context: NotebookContext): OpenNotebook {
    return new OpenNotebook({ context, engine: this.engine, screen: this.screen }, this.modules, this.maps);
  }
}
