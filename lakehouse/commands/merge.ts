import { AssayError } from "../error.js";
import { maybeWriteLineage } from "../lineage/sources.js";
import { maybeNamed } from "../names.js";
import { resolveQuery } from "../resolve.js";
import type { Column } from "../schema.js";
import type { Session } from "../session.js";
import { Cursor } from "../sql/cursor.js";
import { quoteIdentifier } from "../sql/quote.js";
import { readItem } from "../sql/select.js";
import { parseQuery } from "../sql/statements.js";
import { maybeName, type Node, print, split } from "../sql/tree.js";
import { applyChange } from "../tables/change.js";
import type { Assignments, MergeClause } from "../tables/changes.js";
import { defineMetadata, targetOf } from "../tables/definition.js";
import { reportChange } from "../tables/write.js";
import type { Rows } from "../values.js";
import { readAssignments, readSubject, readTargetColumn, resolveExpression, type Subject } from "./modify.js";
import { affected, counts } from "./result.js";

interface Source {
  alias: string;
  columns: Column[];
}

export async function merge(session: Session, cursor: Cursor, withClause: string): Promise<Rows> {
  const evolves = cursor.take("WITH SCHEMA EVOLUTION");
  cursor.expect("INTO");
  const subject = await readSubject(session, cursor);
  const { snapshot } = subject;
  cursor.expect("USING");
  const relation = cursor.until("ON");
  const query = `${withClause} SELECT * FROM ${print(relation)}`;
  const { sql } = await resolveQuery(session, parseQuery(query), subject.scope);
  const source = { alias: aliasOf(relation), columns: await session.connection.describe(sql) };

  const added = evolves ? source.columns.filter(({ name }) => !maybeNamed(snapshot.columns, name)) : [];
  const columns = [...snapshot.columns, ...added];
  const metadata =
    added.length > 0 ? defineMetadata(snapshot.table, columns, {}, snapshot.metadata) : snapshot.metadata;
  const evolved = { ...subject, snapshot: { ...snapshot, columns } };
  cursor.expect("ON");
  const on = await resolveExpression(subject, cursor.until("WHEN"));
  const clauses = [];
  do clauses.push(await readClause(evolved, source, cursor, evolves));
  while (!cursor.done);

  const change = {
    kind: "merge",
    alias: subject.alias,
    source: sql,
    sourceAlias: source.alias,
    on,
    clauses,
  } as const;
  const changed = await applyChange(session.connection, targetOf(snapshot.table, snapshot, metadata), change);
  reportChange(session, snapshot.table, "MERGE", changed, {
    columns: await lineageOf(session, query, source, clauses),
  });
  const { updated, deleted, inserted } = changed;
  return counts({
    ...affected(changed),
    num_updated_rows: updated,
    num_deleted_rows: deleted,
    num_inserted_rows: inserted,
  });
}

function aliasOf(relation: Node[]): string {
  const named = relation.length > 2 && relation.at(-1)?.key === "(" ? relation.slice(0, -1) : relation;
  return readItem(named).aliases[0] ?? maybeName(named.at(-1)) ?? "source";
}

async function readClause(
  subject: Subject,
  source: Source,
  cursor: Cursor,
  evolves: boolean,
): Promise<MergeClause> {
  cursor.expect("WHEN");
  const isUnmatched = cursor.take("NOT");
  cursor.expect("MATCHED");
  let when: MergeClause["when"] = "matched";
  if (isUnmatched) when = cursor.take("BY SOURCE") ? "not matched by source" : "not matched";
  if (when === "not matched") cursor.take("BY TARGET");
  const condition = cursor.take("AND") ? await resolveExpression(subject, cursor.until("THEN")) : undefined;
  cursor.expect("THEN");
  const action = new Cursor(cursor.until("WHEN"));
  let set: Assignments | undefined;
  if (when === "not matched") {
    action.expect("INSERT");
    set = action.take("*") ? assignAll(subject, source, evolves) : await readInsert(subject, action);
  } else if (!action.take("DELETE")) {
    action.expect("UPDATE SET");
    set = action.take("*")
      ? assignAll(subject, source, evolves)
      : await readAssignments(subject, action.until());
  }
  action.expectEnd();
  return { when, condition, set };
}

function assignAll({ snapshot }: Subject, source: Source, evolves: boolean): Assignments {
  const lacking = snapshot.columns.find(({ name }) => !maybeNamed(source.columns, name));
  if (lacking && !evolves)
    throw new AssayError(
      `MERGE with * needs every column of ${snapshot.table.name}, and its source has no "${lacking.name}".`,
    );
  const shared = snapshot.columns.filter(({ name }) => maybeNamed(source.columns, name));
  return new Map(
    shared.map(({ name }) => [name, `${quoteIdentifier(source.alias)}.${quoteIdentifier(name)}`]),
  );
}

async function readInsert(subject: Subject, cursor: Cursor): Promise<Assignments> {
  const names = cursor.list((item) => readTargetColumn(subject, item));
  cursor.expect("VALUES");
  const values = split(cursor.group());
  if (values.length !== names.length)
    throw new AssayError(`INSERT names ${names.length} columns but has ${values.length} values.`);
  const set: Assignments = new Map();
  for (const [i, name] of names.entries()) set.set(name, await resolveExpression(subject, values[i] ?? []));
  return set;
}

/** Traces a query that computes each assigned column from the source, in all the ways that the clauses do. */
function lineageOf(session: Session, query: string, { alias }: Source, clauses: MergeClause[]) {
  const assignments = clauses.flatMap(({ set }) => [...(set ?? [])]);
  const names = [...new Set(assignments.map(([name]) => name))];
  const items = names.map((name) => {
    const values = assignments.filter(([each]) => each === name).map(([, value]) => value);
    return `coalesce(${values.join(", ")}) AS ${quoteIdentifier(name)}`;
  });
  return maybeWriteLineage(
    session,
    `SELECT ${items.join(", ")} FROM (${query}) AS ${quoteIdentifier(alias)}`,
    names,
  );
}
