import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Session } from "../session.js";
import { quoteIdentifier } from "../sql/quote.js";
import { checkReadOptions } from "./check-options.js";
import { dialectOf } from "./dialect/dialect.js";
import { maybeLoad } from "./load.js";
import type { ReadOptions } from "./options.js";
import type { ReadPlan } from "./plan.js";
import { FileSource, maybeDescribeBroken } from "./source.js";
import { isS3 } from "./store/store.js";

/** A query over a file, a folder or a glob. Nothing is read until it runs. */
export function readFiles(session: Session, path: string, options: ReadOptions = {}): string {
  checkReadOptions(path, options);
  if (options.format === "delta" || isDeltaFolder(session, path))
    return `SELECT * FROM delta.${quoteIdentifier(session.resolvePath(path))}`;
  const source = new FileSource(session, path, options);
  const name = `__files_${session.lazyViews.size}`;
  session.lazyViews.set(name, () => maybeLoad(session)?.query(source) ?? queryNow(session, source));
  return `SELECT * FROM ${name}`;
}

export function isDeltaFolder(session: Session, path: string): boolean {
  return !isS3(path) && existsSync(join(session.resolvePath(path), "_delta_log"));
}

const announced = new WeakSet<ReadPlan>();

/** Outside a write there is no quarantine to go to, so broken records are counted in a warning. */
async function queryNow(session: Session, source: FileSource): Promise<string> {
  const dialect = dialectOf(session);
  const files = await source.list();
  if (source.options.incremental && files.length > 0)
    source.warn(
      `This query reads every file in ${source.path}. A read is incremental only within saveAsTable.`,
    );
  const plan = await source.plan(files);
  if (!announced.has(plan)) {
    const broken = await maybeDescribeBroken(plan, dialect);
    announced.add(plan);
    if (broken)
      source.warn(`${broken} Broken records are left out here. saveAsTable sends them to quarantine.`);
  }
  return dialect.toPortable(await plan.rows());
}
