import { sep } from "node:path";
import type { FilesRead } from "../activity.js";
import { AssayError } from "../error.js";
import type { Session } from "../session.js";
import { dialectOf } from "./dialect/dialect.js";
import { findFiles, type SourceFile } from "./find.js";
import { fingerprintOf } from "./fingerprint.js";
import type { ReadOptions } from "./options.js";
import type { ReadPlan } from "./plan.js";

/** One call of `read`. Its files are listed each time that it is queried, and examined again if they differ. */
export class FileSource {
  private last?: { key: string; plan: ReadPlan };
  private readonly warned = new Set<string>();

  constructor(
    private readonly session: Session,
    readonly path: string,
    readonly options: ReadOptions,
  ) {}

  async list(): Promise<SourceFile[]> {
    const { session, path, options } = this;
    const volumes = session.resolvePath("/Volumes") + sep;
    const nameOf = (found: string) =>
      found.startsWith(volumes) ? `/Volumes/${found.slice(volumes.length).replaceAll(sep, "/")}` : found;
    const files = await findFiles(session.resolvePath(path), { pattern: options.pattern, nameOf });
    if (files.length === 0 && !options.incremental)
      throw new AssayError(
        `There are no files${options.pattern ? ` like ${options.pattern}` : ""} at ${path}.`,
      );
    if (options.archive === undefined) return files;
    const archive = session.resolvePath(options.archive) + sep;
    return files.filter((file) => !file.path.startsWith(archive));
  }

  activity(files: SourceFile[]): FilesRead {
    const { path, options } = this;
    return {
      kind: "files_read",
      path,
      pattern: options.pattern,
      files: files.length,
      fingerprint: fingerprintOf(files),
    };
  }

  async plan(files: SourceFile[]): Promise<ReadPlan> {
    const key = JSON.stringify(files);
    if (this.last?.key === key) return this.last.plan;
    const { session, options } = this;
    const { planRead } = await import("./plan.js");
    const scratchPath = (extension: string) => session.scratchPath(extension);
    const plan = await planRead(
      files,
      { options, scratchPath, warn: this.warn },
      dialectOf(session.connection),
    );
    if (plan.isEmpty && !options.incremental) throw new AssayError(`${this.path} holds no records.`);
    this.last = { key, plan };
    return plan;
  }

  /** Says each thing once, and a thing that holds for many files just for the first few. */
  readonly warn = (message: string): void => {
    if (this.warned.has(message) || this.warned.size > MAX_WARNINGS) return;
    const isLast = this.warned.add(message).size > MAX_WARNINGS;
    this.session.report({
      kind: "warning",
      message: isLast ? `There are more warnings about ${this.path}.` : message,
    });
  };
}

const MAX_WARNINGS = 20;
