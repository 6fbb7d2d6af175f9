// Each schema's `quarantine` table.
import type { Table } from "../catalog.js";
import { retryConflicts } from "../delta/commit.js";
import { sequenceOf } from "../delta/facts.js";
import { maybeSnapshot } from "../delta/snapshot.js";
import type { Session } from "../session.js";
import { quoteString } from "../sql/quote.js";

export interface Rejects {
  /** A query for `source_file`, `line`, `record` and `reason`. */
  query: string;
  count: number;
}

const noRejects = `
  SELECT CAST(NULL AS STRING) AS source_file, CAST(NULL AS BIGINT) AS line,
    CAST(NULL AS STRING) AS record, CAST(NULL AS STRING) AS reason
  WHERE false`;

/** Runs these queries once, and keeps what they give. */
export async function gatherRejects(session: Session, queries: string[]): Promise<Rejects> {
  if (queries.length === 0) return { query: noRejects, count: 0 };
  const query = await session.materialize(
    queries.map((each) => `SELECT * FROM (${each}) AS rejects`).join(" UNION ALL "),
  );
  const { rows } = await session.query(`SELECT count(*) FROM (${query}) AS rejects`);
  return { query, count: Number(rows[0]?.[0]) };
}

export interface QuarantineOptions {
  /** Whether the table's rows were replaced, and with them the reasons to keep its earlier rejects. */
  replace: boolean;
  /** Whether the records hold personal data. */
  personal: boolean;
}

/** Records a write's rejects. It is safe to repeat: a record that is there already is not added again. */
export function quarantine(
  session: Session,
  table: Table,
  rejects: Rejects,
  { replace, personal }: QuarantineOptions,
): Promise<void> {
  // A table that is named by its path has no schema, and uses the session's.
  const name = table.name.includes("`") ? "quarantine" : table.name.replace(/[^.]*$/, "quarantine");
  const isOurs = `table_name = ${quoteString(table.name)}`;
  const rows = `SELECT ${quoteString(table.name)} AS table_name, source_file, line, record, reason FROM (${rejects.query}) AS rejects`;

  return retryConflicts(async () => {
    const snapshot = await maybeSnapshot(session.table(name));
    // Scanned past the session, because a task does not depend on its quarantine and must not report reading it.
    const earlier = snapshot?.files.length
      ? `SELECT * FROM (${await session.connection.scan(snapshot, snapshot.files)}) AS earlier WHERE ${isOurs}`
      : undefined;
    const hasEarlier = earlier !== undefined && (await session.query(`${earlier} LIMIT 1`)).rows.length > 0;
    if (snapshot && rejects.count === 0 && !(replace && hasEarlier)) return;

    const common = { silent: true, ...(personal ? { tags: { record: "personal" } } : {}) };
    if (replace && hasEarlier) {
      await session.write(rows, name, { ...common, replaceWhere: isOurs });
      return;
    }
    const same = ["source_file", "line", "record"].map((column) => `fresh.${column} <=> earlier.${column}`);
    const fresh = hasEarlier
      ? `SELECT * FROM (${rows}) AS fresh ANTI JOIN (${earlier}) AS earlier ON ${same.join(" AND ")}`
      : rows;
    // The empty facts make two writers of the same records conflict, so the second sees those of the first.
    const facts = rejects.count > 0 ? { after: sequenceOf(snapshot), entries: [] } : undefined;
    await session.write(fresh, name, { ...common, mode: "append", facts });
  });
}
