import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { AssayError } from "../../lakehouse/error.js";
import { NotebookExit } from "../api/dbutils/notebook.js";
import { display, maybeRepresent } from "../api/display.js";
import { setHost } from "../api/current-host.js";
import { Host, type HostOptions } from "../api/host.js";
import { sqlWithWidgets } from "../api/sql-cell.js";
import { fromCode, toCode } from "../format/notebook.js";
import { findNotebook, readNotebook } from "../format/read.js";
import type { MimeBundle } from "../messages.js";
import type { CellReport } from "../protocol.js";
import { Evaluator, type Source } from "./evaluator.js";
import { blame } from "./failure.js";
import type { Modules } from "./modules.js";
import { ProcessState } from "./process-state.js";
import type { SourceMaps } from "./source-maps.js";

/** The notebook that a kernel has open: its scope, its lakehouse session and the cell that is running. */
export class OpenNotebook {
  readonly host: Host;
  readonly file: string;
  /** The code of the cells that have run, each at its latest run. */
  history: string[] = [];
  private readonly state = new ProcessState();
  private readonly evaluator: Evaluator;
  private abort?: (reason: unknown) => void;

  constructor(
    options: HostOptions,
    private readonly modules: Modules,
    maps: SourceMaps,
  ) {
    const { path, args = [] } = options.context;
    this.file = path ?? join(process.cwd(), "cell");
    if (existsSync(dirname(this.file))) process.chdir(dirname(this.file));
    process.argv = [process.execPath, this.file, ...args];
    this.host = new Host(options);
    this.evaluator = new Evaluator(this.file, modules, maps);
    setHost(this.host);
  }

  /** Runs a cell and all that it starts, and gives its result. `line` is where the source stands, past any magic. */
  async run(code: string, place: Omit<Source, "source">): Promise<MimeBundle | undefined> {
    this.history = [...this.history.filter((earlier) => earlier !== code), code];
    const aborted = new Promise<never>((_, reject) => (this.abort = reject));
    try {
      return await Promise.race([this.runCode(code, place, [this.file]).then(maybeRepresent), aborted]);
    } finally {
      this.abort = undefined;
      await nextTurn();
      this.evaluator.waits.resume();
    }
  }

  /** Fails the running cell at once. Says whether there was one. */
  stop(reason: unknown): boolean {
    if (!this.abort) return false;
    this.abort(reason);
    this.evaluator.waits.stop();
    this.host.interrupt();
    return true;
  }

  takeReport(): CellReport {
    for (const file of this.modules.files) this.host.dependOn(file);
    return this.host.takeReport();
  }

  /** Says whether the process is clean enough for another notebook. */
  async close(): Promise<boolean> {
    this.evaluator.dispose();
    await this.host.close();
    return this.state.restore();
  }

  private async runCode(code: string, place: Omit<Source, "source">, running: string[]): Promise<unknown> {
    const { language, source } = fromCode(code);
    let result: unknown;
    try {
      if (language === "typescript") result = await this.evaluator.evaluate({ ...place, source });
      else if (language === "markdown") display.markdown(source);
      else if (language === "sql") display(sqlWithWidgets(source));
      else await this.runMagic(source.trim(), place.file, running);
    } catch (error) {
      // Writes that the cell began before an exit still count. After a failure, those not yet begun do not.
      if (!(error instanceof NotebookExit)) this.host.interrupt();
      await this.host.settle();
      throw error;
    }
    await this.host.settle();
    return result;
  }

  private async runMagic(source: string, from: string, running: string[]): Promise<void> {
    const [, name = "", argument = ""] = /^(\S+)\s*([^]*)$/.exec(source) ?? [];
    if (name !== "%run") {
      throw new AssayError(
        `${name} is not a magic that Assay knows. It has %md, %sql and %run; other languages run as tasks with their own kernel.`,
      );
    }
    if (argument === "") throw new AssayError("%run needs a notebook, as in `%run ./setup`.");
    const file = findNotebook(resolve(dirname(from), argument.replace(/^(["'])(.*)\1$/, "$2")));
    if (running.includes(file))
      throw new AssayError(`%run goes in a circle: ${[...running, file].join(" → ")}.`);

    this.host.dependOn(file);
    for (const cell of readNotebook(file).cells.filter(({ language }) => language !== "markdown")) {
      const place = { file, line: cell.line ?? 1 };
      await this.evaluator.waits
        .guard(this.runCode(toCode(cell), place, [...running, file]))
        .catch((error: unknown) => {
          throw blame(error, () =>
            cell.language === "typescript" ? undefined : { place: { ...place, column: 1 } },
          );
        });
    }
  }
}
