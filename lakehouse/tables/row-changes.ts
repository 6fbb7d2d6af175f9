// MERGE, UPDATE and DELETE by copy on write. The changed rows are gathered first, each with its place in the
// table. Then only the files that hold such a place are written again.
import { type Add, columnsOf } from "../delta/actions.js";
import { findFileTest } from "../delta/skipping.js";
import { countRows } from "../delta/snapshot.js";
import type { Connection, Target } from "../engine.js";
import { AssayError } from "../error.js";
import { quoteIdentifier } from "../sql/quote.js";
import { parse } from "../sql/tree.js";
import { typeSql } from "../sql/types.js";
import type { Staged } from "./change.js";
import type { Assignments, Delete, Merge, Update } from "./changes.js";
import { enforce } from "./constraints.js";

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
  connection: Connection,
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

export async function stageMerge(connection: Connection, target: Target, merge: Merge): Promise<Staged> {
  const { alias, on, clauses } = merge;
  const reads = clauses.some(({ when }) => when === "not matched by source")
    ? () => true
    : fileTest(target, on, alias, false);
  // The source is computed once, so that every clause sees the same rows.
  const copy = await connection.materialize(merge.source);
  try {
    const source = `(${copy}) AS ${quoteIdentifier(merge.sourceAlias)}`;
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
    await connection.release(copy);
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
  connection: Connection,
  target: Target,
  alias: string,
  files: Add[],
  rulesFor: (existing: string) => Rule[],
) {
  const columns = columnsOf(target.metadata);
  const scanned = { ...target, columns, version: target.snapshot?.version };
  const existing = `(${await connection.scan(scanned, files, [...files.keys()])}) AS ${quoteIdentifier(alias)}`;
  const selects = rulesFor(existing).map((rule) => selectChanges(target, quoteIdentifier(alias), rule));
  const changes = await connection.materialize(selects.join("\nUNION ALL "));
  try {
    const { touched, ...counts } = await summarize(connection, target, changes);
    if (counts.inserted + touched.length === 0) return { add: [], remove: [], ...counts };
    const remove = touched.flatMap((index) => files[index] ?? []);
    const names = columns.map(({ name }) => quoteIdentifier(name));
    const kept = `SELECT ${names.join(", ")} FROM (${await connection.scan(scanned, remove, touched)}) AS old
      LEFT ANTI JOIN (${changes}) AS changed ON changed.__file = old.__file AND changed.__row = old.__row`;
    const fresh = `SELECT ${names.map((name, i) => `__value${i} AS ${name}`).join(", ")} FROM (${changes}) AS changed WHERE __stays`;
    return {
      ...(await connection.writeFiles(target, `${kept} UNION ALL ${enforce(target, fresh)}`)),
      remove,
      ...counts,
    };
  } finally {
    await connection.release(changes);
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

async function summarize(connection: Connection, { table }: Target, changes: string) {
  const { rows } = await connection.query(`
    SELECT sum(n) FILTER (WHERE __file IS NULL), count(__file) FILTER (WHERE stays), count(__file) FILTER (WHERE NOT stays),
      count(__file) FILTER (WHERE stays AND n > 1), collect_set(__file)
    FROM (SELECT __file, count(*) AS n, bool_or(__stays) AS stays FROM (${changes}) AS changed GROUP BY __file, __row) AS places`);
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
