import {
  type Disposable,
  EventEmitter,
  type Memento,
  type NotebookDocument,
  window,
  workspace,
} from "vscode";
import type { Project } from "../project/project.js";
import { NotebookSession } from "./session.js";

/** A session for each open notebook. Closing a notebook ends its kernel. */
export class Sessions implements Disposable {
  private readonly sessions = new Map<NotebookDocument, NotebookSession>();
  private readonly changed = new EventEmitter<NotebookSession>();
  private readonly wrote = new EventEmitter<void>();
  /** A cell has ended, or a widget has changed. */
  readonly onDidChange = this.changed.event;
  readonly onDidWrite = this.wrote.event;
  private readonly listeners: Disposable[];

  constructor(
    private readonly project: Project,
    private readonly state: Memento,
  ) {
    this.listeners = [
      workspace.onDidCloseNotebookDocument((notebook) => {
        void this.sessions.get(notebook)?.stop();
        this.sessions.delete(notebook);
      }),
    ];
  }

  of(notebook: NotebookDocument): NotebookSession {
    const session: NotebookSession =
      this.sessions.get(notebook) ??
      new NotebookSession(notebook, this.project, this.state, (report) => {
        this.changed.fire(session);
        if (report?.activity.some(({ kind }) => kind === "table_written")) this.wrote.fire();
      });
    this.sessions.set(notebook, session);
    return session;
  }

  /** The session of the notebook in front. */
  get active(): NotebookSession | undefined {
    const notebook = (window.activeNotebookEditor ?? window.visibleNotebookEditors[0])?.notebook;
    return notebook && this.of(notebook);
  }

  dispose(): void {
    for (const session of this.sessions.values()) void session.stop();
    for (const listener of [...this.listeners, this.changed, this.wrote]) listener.dispose();
  }
}
