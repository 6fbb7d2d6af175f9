import { sep } from "node:path";
import { AssayError, formatPlace, messageOf } from "../error.js";
import type { Session } from "../session.js";
import { type Dialect, dialectOf, isDuckDb } from "./dialect/dialect.js";
import { fingerprintOf } from "./fingerprint.js";
import { maybeNamedFormat } from "./format.js";
import { maybeDeclaredQuery } from "./hasty/declared.js";
import type { ReadOptions } from "./options.js";
import type { ReadPlan } from "./plan.js";
import type { ReadContext } from "./prepared.js";
import type { Records } from "./records/records.js";
import { isS3, locate, openStore, type SourceFile, type Store } from "./store/store.js";

interface Opened {
  /** The listing that it was made from. */
  key: string;
  records: Records;
  plan?: ReadPlan;
}

const MAX_WARNINGS = 20;

/** One call of `read`. Its files are listed each time that it is queried, and examined again if they differ. */
export class FileSource {
  private connected?: Promise<Store>;
  private last?: Opened;
  private readonly warned = new Set<string>();

  constructor(
    private readonly session: Session,
    readonly path: string,
    readonly options: ReadOptions,
  ) {}

  store(): Promise<Store> {
    const { session, path } = this;
    return (this.connected ??= openStore(session.catalog.warehouse, path, (suffix) =>
      session.scratchPath(suffix),
    ));
  }

  /** Lists the files to read, and reports them. */
  async list(): Promise<SourceFile[]> {
    const { session, path, options } = this;
    const { pattern } = options;
    const archive = this.maybeArchive();
    const found = await (await this.store()).list(path, pattern);
    if (found.length === 0 && !options.incremental)
      throw new AssayError(`There are no files${pattern ? ` like ${pattern}` : ""} at ${path}.`);
    // An archive may be inside the folder that is read, or around it.
    const isInside = archive !== undefined && !isBelow(archive, locate(session.catalog.warehouse, path));
    const files = this.withoutStrays(
      found.filter((file) => !isInside || !isBelow(archive, isS3(path) ? file.name : file.path)),
    );
    session.report({
      kind: "files_read",
      path,
      pattern,
      files: files.length,
      fingerprint: fingerprintOf(found),
    });
    return files;
  }

  /** Any text reads as CSV, so a README beside files whose names give their format would become rows. */
  private withoutStrays(files: SourceFile[]): SourceFile[] {
    const named = files.filter(({ name }) => maybeNamedFormat(name));
    if (named.length === 0 || this.options.pattern !== undefined) return files;
    for (const { name } of files)
      if (!maybeNamedFormat(name))
        this.warn(`${name} was left out. To read it too, set the pattern option (--pattern) to *.`);
    return named;
  }

  async archive(files: SourceFile[]): Promise<void> {
    const folder = this.maybeArchive();
    if (folder === undefined) return;
    for (const file of files) {
      await (await this.store()).archive(file, folder).catch((cause: unknown) => {
        const problem = `${file.name} was loaded but could not be moved to ${folder}: ${messageOf(cause)}.`;
        throw new AssayError(`${problem} The next run will move it, and will not load it again.`, { cause });
      });
    }
  }

  private maybeArchive(): string | undefined {
    const { session, path, options } = this;
    if (options.archive === undefined) return undefined;
    const [from, to] = [path, options.archive].map((each) => locate(session.catalog.warehouse, each));
    if (from === to) throw new AssayError(`The archive must be another folder than ${path}.`);
    if (isS3(options.archive) && !isS3(path))
      throw new AssayError("Files on a disk cannot be archived to S3.");
    return to;
  }

  async plan(files: SourceFile[]): Promise<ReadPlan> {
    const opened = await this.open(files);
    if (opened.plan) return opened.plan;
    const { planRead } = await import("./plan.js");
    const plan = await planRead(opened.records, this.context, this.dialect);
    const isEmpty = plan.isEmpty && files.length > 0;
    const broken =
      (isEmpty || this.options.onBroken === "fail") && (await maybeDescribeBroken(plan, this.dialect));
    if (isEmpty) throw new AssayError(`${this.path} holds no records.${broken ? ` ${broken}` : ""}`);
    if (broken) throw new AssayError(broken);
    return (opened.plan = plan);
  }

  /** A query that reads the files once, and fails if they are not spotless. See `hasty/`. */
  async maybeHastyQuery(files: SourceFile[]): Promise<string | undefined> {
    const declared = await maybeDeclaredQuery(files, this.options, this.dialect);
    if (declared !== undefined || !isDuckDb(this.session.connection)) return declared;
    const { records, plan } = await this.open(files);
    const { maybeSampledQuery } = await import("./hasty/sampled.js");
    return plan ? undefined : maybeSampledQuery(records, this.context, this.dialect);
  }

  private async open(files: SourceFile[]): Promise<Opened> {
    const key = JSON.stringify(files);
    if (this.last?.key === key) return this.last;
    await (await this.store()).fetch(files);
    const { openRecords } = await import("./plan.js");
    return (this.last = { key, records: await openRecords(files, this.context, this.dialect) });
  }

  private get context(): ReadContext {
    return {
      options: this.options,
      scratchPath: (suffix) => this.session.scratchPath(suffix),
      warn: this.warn,
    };
  }

  private get dialect(): Dialect {
    return dialectOf(this.session);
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

function isBelow(folder: string, path: string): boolean {
  return path.startsWith(folder + (isS3(folder) ? "/" : sep));
}
