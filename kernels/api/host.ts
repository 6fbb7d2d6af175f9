import { resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Activity } from "../../lakehouse/activity.js";
import type { Column } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import type { Json } from "../../lakehouse/values.js";
import type { CellReport, NotebookContext } from "../protocol.js";
import { Widgets } from "./dbutils/widgets.js";
import type { WarmEngine } from "./engine.js";
import { Interrupted } from "./interrupted.js";
import type { Screen } from "./screen.js";

export interface HostOptions {
  context: NotebookContext;
  engine: WarmEngine;
  screen: Screen;
}

/** A result that was displayed, and that a client may page through. */
export interface ShownResult {
  /** Gives the values as they were shown: the `masked` columns are masked already. */
  query: string;
  columns: Column[];
  masked: string[];
  /** The query as the notebook gave it. */
  source: string;
  totalRows: number;
}

/** What the notebook API acts on: one notebook's parameters, lakehouse session and outputs. */
export class Host {
  readonly context: NotebookContext;
  readonly screen: Screen;
  readonly widgets: Widgets;
  readonly results = new Map<string, ShownResult>();
  readonly personalColumns = new Set<string>();

  private readonly engine: WarmEngine;
  private session?: Session;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly pending = new Set<Promise<unknown>>();
  private controller = new AbortController();
  private activity: Activity[] = [];
  private taskValues: Record<string, Json> = {};
  private files = new Set<string>();

  constructor({ context, engine, screen }: HostOptions) {
    this.context = context;
    this.engine = engine;
    this.screen = screen;
    this.widgets = new Widgets(context);
  }

  /** Aborts when the running cell is interrupted or fails. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Runs operations one at a time in the order of the calls, so a query sees a write that nothing awaited. */
  withSession<T>(operation: (session: Session) => Promise<T> | T): Promise<T> {
    const { signal } = this;
    const result = this.queue.then(async () => {
      const session = await this.openSession();
      if (signal.aborted) throw new Interrupted();
      return operation(session);
    });
    // The pause lets a failure that nobody handles stop the cell before the next operation starts.
    this.queue = result.catch(() => nextTurn());
    return this.track(result);
  }

  /** Keeps the cell running until this work ends. If nothing handles its failure, that fails the cell. */
  track<T>(work: Promise<T>): Promise<T> {
    const ended: Promise<unknown> = work.catch(() => nextTurn()).then(() => this.pending.delete(ended));
    this.pending.add(ended);
    return work.then((value) => value);
  }

  async settle(): Promise<void> {
    while (this.pending.size > 0) await Promise.all(this.pending);
  }

  /** Cancels the running operation and drops those that wait. */
  interrupt(): void {
    this.controller.abort(new Interrupted());
    this.controller = new AbortController();
    if (this.pending.size > 0) this.session?.interrupt();
  }

  setParameters(parameters: Record<string, string>): void {
    this.widgets.set(parameters);
    if ("catalog" in parameters || "schema" in parameters) this.session?.use(this.defaultSchema());
  }

  report(activity: Activity): void {
    // Only this process knows the working directory that a relative path starts from.
    const isRelative = "path" in activity && !/^([\\/]|[a-z][a-z\d+]*:)/i.test(activity.path);
    this.activity.push(isRelative ? { ...activity, path: resolve(activity.path) } : activity);
  }

  setTaskValue(key: string, value: Json): void {
    this.taskValues = { ...this.taskValues, [key]: value };
  }

  /** Notes a file whose content decides what the notebook does. */
  dependOn(file: string): void {
    this.files.add(file);
  }

  /** What has happened since the last call. */
  takeReport(): CellReport {
    const used = { parameters: this.widgets.takeUsed(), files: [...this.files] };
    const report = { activity: this.activity, taskValues: this.taskValues, used };
    this.activity = [];
    this.taskValues = {};
    this.files = new Set();
    return report;
  }

  async close(): Promise<void> {
    this.interrupt();
    await this.settle();
    await this.session?.close();
  }

  private async openSession(): Promise<Session> {
    if (this.session) return this.session;
    const { Session } = await import("../../lakehouse/session.js");
    this.session = await Session.open({
      engine: await this.engine.get(this.context),
      warehouse: this.context.warehouse,
      onActivity: (activity) => this.report(activity),
      ...this.defaultSchema(),
    });
    return this.session;
  }

  private defaultSchema(): { catalog?: string; schema?: string } {
    const given = (name: string) =>
      this.widgets.maybeGet(name) === "" ? undefined : this.widgets.maybeGet(name);
    return { catalog: given("catalog"), schema: given("schema") };
  }
}
