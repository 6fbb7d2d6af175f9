// What a write needs to know of the files under its query: which are new, and which records are broken.
import { AssayError } from "../error.js";
import type { Session } from "../session.js";
import type { Json } from "../values.js";
import { dialectOf } from "./dialect/dialect.js";
import { noLine } from "./hasty/spotless.js";
import { findFresh, type Sorted } from "./ledger.js";
import type { FileSource } from "./source.js";
import type { SourceFile } from "./store/store.js";

interface Listing extends Sorted {
  all: SourceFile[];
  hasty?: string;
}

const loads = new WeakMap<Session, Load>();

export function maybeLoad(session: Session): Load | undefined {
  return loads.get(session);
}

export class Load {
  /** A hasty query is the quickest, and fails where a record would have to be quarantined. */
  manner: "hasty" | "careful" = "careful";
  isCommitted = false;

  private readonly listings = new Map<FileSource, Listing>();

  /** `facts` are those of the table, or none if the write replaces its rows. */
  constructor(
    private readonly session: Session,
    private readonly facts: Json[],
  ) {}

  /** While `work` runs, every read in the session's queries is part of this load. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    loads.set(this.session, this);
    try {
      return await work();
    } finally {
      loads.delete(this.session);
    }
  }

  get readsFiles(): boolean {
    return this.listings.size > 0;
  }

  get isIncremental(): boolean {
    return [...this.listings.keys()].some(({ options }) => options.incremental);
  }

  /** The record of the files that an incremental read found new. */
  get entries(): Json[] {
    return [...this.listings.values()].flatMap(({ entries }) => entries);
  }

  async query(source: FileSource): Promise<string> {
    const listing = this.listings.get(source) ?? (await this.list(source));
    const dialect = dialectOf(this.session);
    const isHasty = this.manner === "hasty" && !listing.fresh.some(({ loadedLines }) => loadedLines);
    listing.hasty = isHasty ? (listing.hasty ?? (await source.maybeHastyQuery(listing.fresh))) : undefined;
    const query =
      listing.hasty ?? (await (await source.plan(listing.fresh)).rows(isHasty ? noLine(dialect) : undefined));
    return dialect.toPortable(query);
  }

  /** Queries for the broken records of each read, in the shape of `quarantine`. */
  async rejects(): Promise<string[]> {
    const dialect = dialectOf(this.session);
    const queries: string[] = [];
    for (const [source, { fresh, hasty }] of this.listings) {
      const rejects = hasty === undefined ? (await source.plan(fresh)).rejects : undefined;
      if (rejects) queries.push(dialect.toPortable(await rejects()));
    }
    return queries;
  }

  /** A file that is still being written would be loaded in part and then counted as done. */
  async checkUnchanged(): Promise<void> {
    for (const [source, { fresh }] of this.listings) {
      const store = await source.store();
      const unchanged = await Promise.all(fresh.map((file) => store.isUnchanged(file)));
      const changed = fresh[unchanged.indexOf(false)];
      if (changed)
        throw new AssayError(
          `${changed.name} changed while it was being read. Try again when it is complete.`,
        );
    }
  }

  /** Call this only when the rows are committed. It also moves the files that an earlier run left behind. */
  async archive(): Promise<void> {
    for (const [source, { all, fresh }] of this.listings) {
      if (source.options.archive === undefined) continue;
      await source.archive(all);
      const loaded = new Set(fresh.map(({ name }) => name));
      for (const { name } of all)
        if (!loaded.has(name)) source.warn(`${name} had been loaded before, so it was only archived.`);
    }
  }

  private async list(source: FileSource): Promise<Listing> {
    const [all, store] = [await source.list(), await source.store()];
    const isIncremental = source.options.incremental;
    if (!isIncremental) await store.fetch(all);
    const sorted = isIncremental
      ? await findFresh(all, this.facts, store, source.warn)
      : { fresh: all, entries: [] };
    const listing = { all, ...sorted };
    this.listings.set(source, listing);
    return listing;
  }
}
