// Every statement that is not a query. They act on the catalog and on Delta tables, whatever the engine.
import { AssayError } from "../error.js";
import type { Session } from "../session.js";
import { Cursor } from "../sql/cursor.js";
import { findVerb } from "../sql/statements.js";
import { type Node, print } from "../sql/tree.js";
import { didYouMean } from "../suggest.js";
import type { Rows } from "../values.js";
import { alterTable, commentOn } from "./alter.js";
import { create } from "./create.js";
import { describe, explain } from "./describe.js";
import { drop } from "./drop.js";
import { insert } from "./insert.js";
import { optimize, restore, vacuum } from "./maintain.js";
import { merge } from "./merge.js";
import { deleteFrom, truncate, update } from "./modify.js";
import { set, use } from "./settings.js";
import { show } from "./show.js";

/** It gets the cursor after its phrase, and the statement's `WITH` clause if there is one. */
type Command = (
  session: Session,
  cursor: Cursor,
  withClause: string,
) => Promise<Rows | undefined> | Rows | undefined;

/** Statistics are kept with each write, and tables are read afresh by each query. */
const needless: Command = (_, cursor) => void cursor.until();

const live: Command = async (session, { nodes }) => (await import("../live/run.js")).runLive(session, nodes);

const commands: [phrase: string, Command][] = [
  ["CREATE OR REFRESH", live],
  ["CREATE OR REPLACE MATERIALIZED", live],
  ["CREATE MATERIALIZED", live],
  ["CREATE LIVE", live],
  ["CREATE STREAMING", live],
  ["CREATE INCREMENTAL", live],
  ["CREATE TEMPORARY LIVE", live],
  ["CREATE TEMPORARY STREAMING", live],
  ["CREATE", create],
  ["DROP", drop],
  ["ALTER TABLE", alterTable],
  ["COMMENT ON", commentOn],
  ["INSERT", insert],
  ["MERGE", merge],
  ["UPDATE", update],
  ["DELETE FROM", deleteFrom],
  ["TRUNCATE TABLE", truncate],
  ["RESTORE", restore],
  ["OPTIMIZE", optimize],
  ["VACUUM", vacuum],
  ["DESCRIBE", describe],
  ["DESC", describe],
  ["EXPLAIN", explain],
  ["SHOW", show],
  ["USE", use],
  ["SET", set],
  ["ANALYZE TABLE", needless],
  ["REFRESH TABLE", needless],
];

export async function runCommand(session: Session, nodes: Node[]): Promise<Rows> {
  const verb = findVerb(nodes);
  const cursor = new Cursor(nodes, verb);
  const [phrase = "", command] = commands.find(([each]) => cursor.take(each)) ?? [];
  if (!command) {
    const start = print(nodes.slice(verb, verb + 2));
    const hint = didYouMean(nodes[verb]?.key ?? "", ["SELECT", ...commands.map(([each]) => each)]);
    throw new AssayError(`Assay has no SQL statement that starts with "${start}".${hint}`, {
      details: { sql: print(nodes) },
    });
  }
  if (verb > 0 && phrase !== "INSERT" && phrase !== "MERGE")
    throw new AssayError(`WITH cannot come before ${phrase}. Put it inside the subquery that needs it.`);
  return (await command(session, cursor, print(nodes.slice(0, verb)))) ?? { columns: [], rows: [] };
}
