import type { SourceColumn, TableWritten } from "../activity.js";
import { AssayError } from "../error.js";
import { resolveQuery, type Scope, scopeOf } from "../resolve.js";
import type { Session } from "../session.js";
import { parseQuery } from "../sql/statements.js";
import { isPersonal } from "../tags.js";
import { blend, find, NOTHING, type Origin, type Shape } from "./shape.js";
import { traceQuery } from "./trace.js";

export interface ColumnSources {
  name: string;
  sources: SourceColumn[];
  /** Whether its values give away those of a column that is tagged as personal data. */
  personal: boolean;
}

export async function findSources(session: Session, query: string): Promise<ColumnSources[]> {
  const columns = await session.describe(query);
  const origins = await findOrigins(
    session,
    query,
    columns.map(({ name }) => name),
  );
  return columns.map(({ name, type }, i) => {
    const { sources, personal } = origins[i] ?? NOTHING;
    return { name, sources, personal: personal && type !== "boolean" };
  });
}

/** The origin of each of a query's columns, whose names the engine has given. */
export async function findOrigins(
  session: Session,
  query: string,
  names: string[],
  scope = scopeOf(session),
): Promise<Origin[]> {
  const shape = await findShape(session, query, scope);
  const isAligned = !shape.others && shape.columns.length === names.length;
  return names.map((name, i) => {
    const column = isAligned ? shape.columns[i] : undefined;
    const isMisplaced = column?.name !== name && shape.columns.some((each) => each.name === name);
    return (isMisplaced ? undefined : column) ?? find(shape, name) ?? blend(shape.columns);
  });
}

/** Syntax that cannot be followed has no known sources, and counts as personal if any table that it reads is. */
export async function findShape(
  session: Session,
  query: string,
  scope: Scope = scopeOf(session),
): Promise<Shape> {
  try {
    return await traceQuery(parseQuery(query), { session, scope, ctes: new Map(), levels: [] });
  } catch (error) {
    if (!(error instanceof AssayError)) throw error;
    const { snapshots } = await resolveQuery(session, parseQuery(query), scope);
    const personal = [...snapshots.values()].some(({ columns }) => columns.some(isPersonal));
    return { columns: [], others: { sources: [], personal, isCopy: false } };
  }
}

/** Origins as a write reports them. */
export function toLineage(names: string[], origins: Origin[]): TableWritten["columns"] {
  const entries = names
    .map((name, i) => [name, origins[i]?.sources ?? []] as const)
    .filter(([, sources]) => sources.length > 0);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export async function maybeWriteLineage(
  session: Session,
  query: string,
  names: string[],
): Promise<TableWritten["columns"]> {
  return names.length > 0 ? toLineage(names, await findOrigins(session, query, names)) : undefined;
}
