import { statSync } from "node:fs";
import type { CellReport } from "../../kernels/protocol.js";
import type { Activity, TableWritten } from "../../lakehouse/activity.js";
import { Commits, digestPath } from "./digest.js";
import type { FileSet, TableVersion, TableWrites, TaskRecord } from "./record.js";

/** Gathers what the cells of one task report. */
export class Trace {
  readonly parameters = new Set<string>();
  private opaque = false;
  private readonly startedAt = Date.now();
  private readonly code = new Map<string, string>();
  private readonly tablesRead = new Map<string, TableVersion>();
  private readonly tablesWritten = new Map<string, TableWrites>();
  private readonly filesRead = new Map<string, FileSet>();
  private readonly foldersWritten = new Set<string>();

  constructor(private readonly warehouse: string) {}

  addCode(file: string): void {
    if (this.code.has(file)) return;
    // Code that was edited while the task ran may not be the code that ran.
    const isSuspect =
      /\.([cm]?[jt]s|ipynb|sql)$/.test(file) &&
      (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > this.startedAt + 1;
    this.code.set(file, isSuspect ? "edited during the run" : digestPath(file));
  }

  add(report: CellReport | undefined): void {
    if (!report) this.opaque = true;
    for (const name of report?.used.parameters ?? []) this.parameters.add(name);
    for (const file of report?.used.files ?? []) this.addCode(file);
    for (const activity of report?.activity ?? []) this.addActivity(activity);
  }

  async finish(): Promise<
    Pick<TaskRecord, "opaque" | "code" | "tablesRead" | "tablesWritten" | "filesRead" | "filesWritten">
  > {
    // A table that the task made and dropped again is neither its input nor its output.
    const remaining = <T>(tables: Map<string, T>) =>
      Object.fromEntries(
        [...tables].filter(([name]) => new Commits(this.warehouse, name).latest !== undefined),
      );
    const filesWritten = [...this.foldersWritten].map(async (path) => {
      const { fingerprintFiles } = await import("../../lakehouse/files/fingerprint.js");
      return { path, fingerprint: await fingerprintFiles(this.warehouse, path) };
    });
    return {
      opaque: this.opaque || undefined,
      code: Object.fromEntries(this.code),
      tablesRead: remaining(this.tablesRead),
      tablesWritten: remaining(this.tablesWritten),
      filesRead: [...this.filesRead.values()],
      filesWritten: await Promise.all(filesWritten),
    };
  }

  private addActivity(activity: Activity): void {
    if (activity.kind === "table_written") this.addWrite(activity);
    if (activity.kind === "files_written") this.foldersWritten.add(activity.path);
    if (activity.kind === "files_read") {
      const { path, pattern, fingerprint = "" } = activity;
      this.filesRead.set(JSON.stringify([path, pattern]), { path, pattern, fingerprint });
    }
    // Looking at its own result does not make a table the task's input.
    if (
      activity.kind === "table_read" &&
      !this.tablesRead.has(activity.table) &&
      !this.tablesWritten.has(activity.table)
    ) {
      const commits = new Commits(this.warehouse, activity.table);
      // A read by time travel has not gone stale for the versions that came before the task.
      const version = commits.currentAt(this.startedAt, activity.version);
      this.tablesRead.set(activity.table, { version, commit: commits.digest(version) });
    }
  }

  private addWrite({ table, version, columns = {} }: TableWritten): void {
    const earlier = this.tablesWritten.get(table);
    const named = Object.values(columns).flatMap((sources) => sources.map((source) => source.table));
    this.tablesWritten.set(table, {
      version,
      commit: new Commits(this.warehouse, table).digest(version),
      versions: [...(earlier?.versions ?? []), version],
      sources: [...new Set([...this.tablesRead.keys(), ...named])].filter((source) => source !== table),
      columns: { ...earlier?.columns, ...columns },
    });
  }
}
