import { sep } from "node:path";
import type { FilesRead } from "../activity.js";
import { AssayError, formatPlace } from "../error.js";
import type { Session } from "../session.js";
import { type Dialect, dialectOf } from "./dialect/dialect.js";
import { findFiles, type SourceFile } from "./find.js";
import { fingerprintOf } from "./fingerprint.js";
import type { ReadOptions } from "./options.js";
import type { ReadPlan } from "./plan.js";

const MAX_WARNINGS = 20;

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
    const broken =
      options.onBroken === "fail" && (await maybeDescribeBroken(plan, dialectOf(session.connection)));
    if (broken) throw new AssayError(broken);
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

/** The first broken record of a read, and how many there are. */
export async function maybeDescribeBroken(
  { rejects }: ReadPlan,
  dialect: Dialect,
): Promise<string | undefined> {
  if (!rejects) return undefined;
  const query = `SELECT source_file, line, reason, count(*) OVER () FROM (${await rejects()}) ORDER BY 1, 2 LIMIT 1`;
  const [first] = await dialect.run(query);
  if (!first) return undefined;
  const [file, line, reason, count] = first as [string, bigint, string, bigint];
  const others = count > 1n ? ` It is the first of ${String(count)} broken records.` : "";
  return `${formatPlace({ file, line: Number(line) })}: ${reason}.${others}`;
}
