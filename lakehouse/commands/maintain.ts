// RESTORE, OPTIMIZE and VACUUM.
import { restoreTable } from "../delta/restore.js";
import { HOUR, retentionOf } from "../delta/retention.js";
import { vacuumTable } from "../delta/vacuum.js";
import { AssayError } from "../error.js";
import { findVersion } from "../resolve.js";
import type { Session } from "../session.js";
import type { Cursor } from "../sql/cursor.js";
import { maybeAsOf } from "../sql/references.js";
import { applyChange } from "../tables/change.js";
import { findColumn, targetOf } from "../tables/definition.js";
import { reportChange } from "../tables/write.js";
import type { Rows } from "../values.js";
import { readTable } from "./clauses.js";
import { counts, result } from "./result.js";

const RETENTION_CHECK = "spark.databricks.delta.retentionDurationCheck.enabled";

export async function restore(session: Session, cursor: Cursor): Promise<Rows> {
  cursor.take("TABLE");
  const table = readTable(session, cursor);
  cursor.take("TO");
  const asOf = maybeAsOf(cursor);
  if (!asOf) throw cursor.unexpected("VERSION AS OF or TIMESTAMP AS OF");
  cursor.expectEnd();
  const past = await session.catalog.snapshot(table, await findVersion(session, table, asOf));
  const { changed, restored, removed } = await restoreTable(await session.catalog.snapshot(table), past);
  reportChange(session, table, "RESTORE", changed);
  return counts({ version: changed.version, num_restored_files: restored, num_removed_files: removed });
}

export async function optimize(session: Session, cursor: Cursor): Promise<Rows> {
  const snapshot = await session.catalog.snapshot(readTable(session, cursor));
  const { table, columns, metadata } = snapshot;
  const where = cursor.take("WHERE") ? cursor.text("ZORDER") : undefined;
  const names = [];
  if (cursor.take("ZORDER BY")) {
    do names.push(...(cursor.sees("(") ? cursor.names() : [cursor.name()]));
    while (cursor.take(","));
  }
  cursor.expectEnd();
  const zOrderBy = names.map((name) => findColumn(table, columns, name).name);
  const changed = await applyChange(session.connection, targetOf(table, snapshot, metadata), {
    kind: "optimize",
    where,
    zOrderBy,
  });
  reportChange(session, table, "OPTIMIZE", changed);
  const { files } = await session.catalog.snapshot(table, changed.version);
  return counts({
    version: changed.version,
    num_files_before: snapshot.files.length,
    num_files_after: files.length,
  });
}

export async function vacuum(session: Session, cursor: Cursor): Promise<Rows> {
  const { table, metadata } = await session.catalog.snapshot(readTable(session, cursor));
  const safe = retentionOf(metadata);
  let retention = safe;
  if (cursor.take("RETAIN")) {
    retention = cursor.number() * HOUR;
    cursor.expect("HOURS");
  }
  const isDryRun = cursor.take("DRY RUN");
  cursor.expectEnd();
  if (retention < safe && !isDryRun && session.settings.get(RETENTION_CHECK)?.toLowerCase() !== "false") {
    throw new AssayError(
      `${table.name} keeps old files for ${safe / HOUR} hours, so that running queries and time travel can read them. ` +
        `To remove them sooner, first run SET ${RETENTION_CHECK} = false.`,
    );
  }
  const paths = await vacuumTable(table, retention, isDryRun);
  return result(
    { path: "string" },
    paths.map((path) => [path]),
  );
}
