// MERGE, UPDATE and DELETE by copy on write. The changed rows are gathered first, each with its place in the
// table. Then only the files that hold such a place are written again.
import { type Add, columnsOf } from "../delta/actions.js";
import { findFileTest } from "../delta/skipping.js";
import { countRows } from "../delta/snapshot.js";
import type { Assignments, Delete, Merge, Target, Update } from "../engine.js";
import { AssayError } from "../error.js";
import { quoteIdentifier } from "../sql/quote.js";
import { parse } from "../sql/tree.js";
import { typeSql } from "../sql/types.js";
import type { Staged } from "./change.js";
import type { DuckDbConnection } from "./connection.js";
import { writeDataFiles } from "./data-files.js";
import { scanTable } from "./scan.js";

/** One way in which rows change. */
interface Rule {
  /** A FROM clause with the rows. */
  from: string;
  where: string;
  /** Whether the rows are in the table already. */
  exist: boolean;
  /** Without it they are deleted. */
  set?: Assignments;
}

export async function stageModify(
  connection: DuckDbConnection,
  target: Target,
  change: Update | Delete,
): Promise<Staged> {
  const { alias, where } = change;
  const files = target.snapshot?.files ?? [];
  const reads = fileTest(target, where, alias, true);
  const operation = { operation: change.kind.toUpperCase(), parameters: { predicate: where }, reads };
  const deleted = countRows(files);
  if (change.kind === "delete" && where === "true" && deleted !== undefined)
    return { ...operation, add: [], remove: files, deleted, metrics: { numDeletedRows: deleted } };
  const set = change.kind === "update" ? change.set : undefined;
  const staged = await rewrite(connection, target, alias, files.filter(reads), (from) => [
    { from, where, exist: true, set },
  ]);
  return {
    ...operation,
    ...staged,
    metrics: set ? { numUpdatedRows: staged.updated } : { numDeletedRows: staged.deleted },
  };
}

export async function stageMerge(
  connection: DuckDbConnection,
  target: Target,
  merge: Merge,
): Promise<Staged> {
  const { alias, on, clauses } = merge;
  const reads = clauses.some(({ when }) => when === "not matched by source")
    ? () => true
    : fileTest(target, on, alias, false);
  // The source is computed once, so that every clause sees the same rows.
  const copy = await connection.createTable(`AS ${connection.translate(merge.source)}`);
  try {
    const source = `(${connection.register(`FROM ${copy}`)}) AS ${quoteIdentifier(merge.sourceAlias)}`;
    const staged = await rewrite(
      connection,
      target,
      alias,
      target.snapshot?.files.filter(reads) ?? [],
      (existing) =>
        clauses.map(({ when, condition = "true", set }, i) => {
          const from = {
            matched: `${existing} JOIN ${source} ON ${on}`,
            "not matched": `${source} LEFT ANTI JOIN ${existing} ON ${on}`,
            "not matched by source": `${existing} LEFT ANTI JOIN ${source} ON ${on}`,
          }[when];
          const earlier = clauses.slice(0, i).filter((each) => each.when === when);
          const where = [
            `(${condition})`,
            ...earlier.map((each) => `NOT coalesce(${each.condition ?? "true"}, false)`),
          ].join(" AND ");
          return { from, where, exist: when !== "not matched", set };
        }),
    );
    const metrics = {
      numTargetRowsInserted: staged.inserted,
      numTargetRowsUpdated: staged.updated,
      numTargetRowsDeleted: staged.deleted,
    };
    return { operation: "MERGE", parameters: { predicate: on }, metrics, reads, ...staged };
  } finally {
    await connection.dropTable(copy);
  }
}

function fileTest(
  { snapshot }: Target,
  condition: string,
  alias: string,
  alone: boolean,
): (file: Add) => boolean {
  // A subquery may read any file of this same table.
  if (!snapshot || /\bSELECT\b/i.test(condition)) return () => true;
  return findFileTest(snapshot, { filter: parse(condition), alias, alone, parts: [] });
}

async function rewrite(
  connection: DuckDbConnection,
  target: Target,
  alias: string,
  files: Add[],
  rulesFor: (existing: string) => Rule[],
) {
  const definition = { ...target, columns: columnsOf(target.metadata) };
  const scan = (some: Add[]) => scanTable(connection, definition, some, { positions: true });
  const existing = `(${connection.register(await scan(files))}) AS ${quoteIdentifier(alias)}`;
  const selects = rulesFor(existing).map((rule) => selectChanges(target, quoteIdentifier(alias), rule));
  const changes = await connection.createTable(`AS ${connection.translate(selects.join(" UNION ALL "))}`);
  try {
    const { touched, ...counts } = await summarize(connection, target, changes);
    if (counts.inserted + touched.length === 0) return { add: [], remove: [], ...counts };
    const remove = touched.flatMap((index) => files[index] ?? []);
    const kept = `SELECT old.* EXCLUDE (__file, __row) FROM (${await scan(remove)}) AS old ANTI JOIN ${changes} AS changed
      ON changed.__file = CAST([${touched.join(", ")}] AS BIGINT[])[old.__file + 1] AND changed.__row = old.__row`;
    const fresh = `SELECT * EXCLUDE (__file, __row, __stays) FROM ${changes} WHERE __stays`;
    return { add: await writeDataFiles(connection, target, `${kept} UNION ALL ${fresh}`), remove, ...counts };
  } finally {
    await connection.dropTable(changes);
  }
}

function selectChanges({ metadata }: Target, alias: string, { from, where, exist, set }: Rule): string {
  const values = columnsOf(metadata).map(({ name, type }, i) => {
    const value = set?.get(name) ?? (exist && set ? `${alias}.${quoteIdentifier(name)}` : "NULL");
    return `CAST(${value} AS ${typeSql(type)}) AS __value${i}`;
  });
  const place = ["__file", "__row"].map(
    (name) => `${exist ? `${alias}.${name}` : "CAST(NULL AS BIGINT)"} AS ${name}`,
  );
  return `SELECT ${[...place, `${String(!!set)} AS __stays`, ...values].join(", ")} FROM ${from} WHERE ${where}`;
}

async function summarize(connection: DuckDbConnection, { table }: Target, changes: string) {
  const { rows } = await connection.run(`
    SELECT sum(n) FILTER (__file IS NULL), count(__file) FILTER (stays), count(__file) FILTER (NOT stays),
      count(__file) FILTER (stays AND n > 1), list(DISTINCT __file) FILTER (__file IS NOT NULL)
    FROM (SELECT __file, count(*) AS n, bool_or(__stays) AS stays FROM ${changes} GROUP BY __file, __row)`);
  const [inserted, updated, deleted, ambiguous, touched] = rows[0] ?? [];
  if (ambiguous) {
    throw new AssayError(
      `The MERGE into ${table.name} changed nothing, because several source rows match the same row of the table ` +
        `(${Number(ambiguous)} such). Keep one source row for each key.`,
    );
  }
  const indexes = ((touched ?? []) as bigint[]).map(Number).sort((a, b) => a - b);
  return { inserted: Number(inserted), updated: Number(updated), deleted: Number(deleted), touched: indexes };
}
