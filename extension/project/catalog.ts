import { type Disposable, type Event, EventEmitter, window, workspace } from "vscode";
import type { TableDescription } from "../../lakehouse/catalog.js";
import type { TableDetails } from "../../pipelines/cli/tables.js";
import { debounce } from "../debounce.js";
import type { Project } from "./project.js";

const COMMIT_PAUSE_MS = 1500;

/** The warehouse's tables. They are listed when asked for, and again after anything that may have written. */
export class Catalog implements Disposable {
  private listed?: Promise<TableDescription[]>;
  private readonly described = new Map<string, Promise<TableDetails>>();
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly listeners: Disposable[];

  constructor(
    private readonly project: Project,
    ...writes: Event<unknown>[]
  ) {
    const forget = () => {
      this.listed = undefined;
      this.described.clear();
      this.changed.fire();
    };
    // For writes that are not the editor's own, such as `bundle sql` in a terminal.
    const commits = workspace.createFileSystemWatcher("**/_delta_log/*.json", false, true, true);
    this.listeners = [
      commits,
      commits.onDidCreate(debounce(COMMIT_PAUSE_MS, forget)),
      ...[project.onDidChange, ...writes].map((event) => event(forget)),
    ];
  }

  async tables(): Promise<TableDescription[]> {
    if (this.project.lack) return [];
    return (this.listed ??= this.project.cli().then((cli) => cli.json("tables", "-o", "json")));
  }

  /** With the newest version first. */
  async describe(table: string): Promise<TableDetails> {
    const asked =
      this.described.get(table) ??
      this.project.cli().then((cli) => cli.json<TableDetails>("tables", table, "-o", "json"));
    this.described.set(table, asked);
    const details = await asked;
    return { ...details, history: details.history.toSorted((a, b) => b.version - a.version) };
  }

  /** The table of that name, or the one that the user picks. */
  async maybeTable(name: string | undefined): Promise<string | undefined> {
    return (
      name ??
      window.showQuickPick(
        this.tables().then((tables) => tables.map(({ name }) => name)),
        { title: "Table" },
      )
    );
  }

  dispose(): void {
    for (const listener of [...this.listeners, this.changed]) listener.dispose();
  }
}
