// How far a streaming table has read. It is committed with the table's rows, so no row is taken twice or never.
import { createHash } from "node:crypto";
import type { Add } from "../delta/actions.js";
import { maybeAppendedFiles, readHistory } from "../delta/history.js";
import type { Snapshot } from "../delta/snapshot.js";
import { type Node, print } from "../sql/tree.js";
import type { Json } from "../values.js";
import type { LiveStatement } from "./parse.js";

export type Position = Record<"kind", "stream"> &
  /** A digest of what decides the table's rows. */
  Record<"definition", string> &
  /** The version of each stream's table, in the query's order. The id tells a table from an earlier one of its name. */
  Record<"sources", (Record<"id", string> & Record<"version", number>)[]>;

export function toPosition(
  { query, columns, expectations, definition }: LiveStatement,
  sources: Snapshot[],
): Position {
  const text = JSON.stringify([wordsOf(query), columns, expectations, definition.partitionBy]);
  return {
    kind: "stream",
    definition: createHash("sha256").update(text).digest("hex"),
    sources: sources.map(({ metadata, version }) => ({ id: metadata.id, version })),
  };
}

export function maybeLastPosition(entries: Json[]): Position | undefined {
  return entries.findLast(
    (entry): entry is Position =>
      typeof entry === "object" && entry !== null && "kind" in entry && entry.kind === "stream",
  );
}

/** The files that a source has gained since, or nothing if it has changed in any other way. */
export function maybeNewFiles(
  source: Snapshot,
  last: Position["sources"][number] | undefined,
): Add[] | undefined {
  const files = last?.id === source.metadata.id ? maybeAppendedFiles(source, last.version) : undefined;
  // A file that OPTIMIZE has replaced may have been vacuumed.
  const current = new Set(source.files.map(({ path }) => path));
  return files?.every(({ path }) => current.has(path)) ? files : undefined;
}

export function wasEdited({ table }: Snapshot, last: Position["sources"][number] | undefined): boolean {
  const since = readHistory(table).filter(({ version }) => version > (last?.version ?? Infinity));
  return since.some(({ operation = "" }) => /^(DELETE|UPDATE|MERGE|TRUNCATE)$/.test(operation));
}

/** Spaces and comments are no change to a query. */
function wordsOf(nodes: Node[]): unknown[] {
  return nodes.map((node) => (node.kind === "group" ? wordsOf(node.children) : print([node])));
}
