// UPDATE, DELETE and TRUNCATE, and what MERGE shares with them.
import type { Snapshot } from "../delta/snapshot.js";
import { AssayError } from "../error.js";
import { sameName } from "../names.js";
import { resolveQuery, type Scope, scopeOf } from "../resolve.js";
import type { Session } from "../session.js";
import { Cursor } from "../sql/cursor.js";
import { isAlias } from "../sql/references.js";
import { type Node, split } from "../sql/tree.js";
import { applyChange } from "../tables/change.js";
import type { Assignments, Change, Changed } from "../tables/changes.js";
import { findColumn, targetOf } from "../tables/definition.js";
import { reportChange } from "../tables/write.js";
import type { Rows } from "../values.js";
import { readTable } from "./clauses.js";
import { affected, counts } from "./result.js";

/** The table that a statement changes. */
export interface Subject {
  session: Session;
  snapshot: Snapshot;
  alias: string;
  scope: Scope;
}

export async function readSubject(session: Session, cursor: Cursor): Promise<Subject> {
  const snapshot = await session.catalog.snapshot(readTable(session, cursor));
  const hasAlias = cursor.take("AS") || (isAlias(cursor.peek()) && !cursor.sees("SET"));
  const alias = hasAlias ? cursor.name() : (snapshot.table.name.split(".").at(-1) ?? "");
  return { session, snapshot, alias, scope: scopeOf(session, snapshot) };
}

export async function resolveExpression({ session, scope }: Subject, nodes: Node[]): Promise<string> {
  if (nodes.length === 0) throw new AssayError("SQL syntax error: an expression is missing.");
  return (await resolveQuery(session, nodes, scope)).sql;
}

export function readTargetColumn({ snapshot, alias }: Subject, cursor: Cursor): string {
  const path = cursor.path();
  const [name = "", field] = path.length > 1 && sameName(path[0] ?? "", alias) ? path.slice(1) : path;
  const found = findColumn(snapshot.table, snapshot.columns, name).name;
  if (field !== undefined)
    throw new AssayError(
      `One field of ${found} cannot be set alone. Set the whole column with named_struct.`,
    );
  return found;
}

export async function readAssignments(subject: Subject, nodes: Node[]): Promise<Assignments> {
  const set: Assignments = new Map();
  for (const item of nodes.length > 0 ? split(nodes) : [[]]) {
    const cursor = new Cursor(item);
    const name = readTargetColumn(subject, cursor);
    cursor.expect("=");
    if (set.has(name)) throw new AssayError(`The column ${name} is set twice.`);
    set.set(name, await resolveExpression(subject, cursor.until()));
  }
  return set;
}

async function readWhere(subject: Subject, cursor: Cursor): Promise<string> {
  const where = cursor.take("WHERE") ? await resolveExpression(subject, cursor.until()) : "true";
  cursor.expectEnd();
  return where;
}

async function apply({ session, snapshot }: Subject, change: Change): Promise<Changed> {
  const changed = await applyChange(
    session.connection,
    targetOf(snapshot.table, snapshot, snapshot.metadata),
    change,
  );
  reportChange(session, snapshot.table, change.kind.toUpperCase(), changed);
  return changed;
}

export async function update(session: Session, cursor: Cursor): Promise<Rows> {
  const subject = await readSubject(session, cursor);
  cursor.expect("SET");
  const set = await readAssignments(subject, cursor.until("WHERE"));
  const where = await readWhere(subject, cursor);
  return counts(affected(await apply(subject, { kind: "update", alias: subject.alias, set, where })));
}

export async function deleteFrom(session: Session, cursor: Cursor): Promise<Rows> {
  const subject = await readSubject(session, cursor);
  const where = await readWhere(subject, cursor);
  return counts(affected(await apply(subject, { kind: "delete", alias: subject.alias, where })));
}

export async function truncate(session: Session, cursor: Cursor): Promise<undefined> {
  const subject = await readSubject(session, cursor);
  cursor.expectEnd();
  await apply(subject, { kind: "delete", alias: subject.alias, where: "true" });
}
