import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import type { Area } from "../catalog.js";
import { draftOf } from "../delta/durable.js";
import { listLog } from "../delta/log.js";
import { AssayError } from "../error.js";
import { qualify } from "../names.js";
import { locate } from "../resolve.js";
import type { Session } from "../session.js";
import type { Cursor } from "../sql/cursor.js";
import { readTableName } from "../sql/references.js";
import { maybeStoredView } from "../views.js";
import { readFolder } from "./create.js";

const kinds = ["TABLE", "VIEW", "SCHEMA", "DATABASE", "CATALOG", "VOLUME"];
const areas: Area[] = ["tables", "views", "volumes"];

export async function drop(session: Session, cursor: Cursor): Promise<undefined> {
  const kind = kinds.find((each) => cursor.take(each));
  if (!kind) throw cursor.unexpected(kinds.join(", "));
  const isOptional = cursor.take("IF EXISTS");
  const missing = await (kind === "TABLE" || kind === "VIEW" ? dropRelation : dropFolder)(
    session,
    cursor,
    kind,
  );
  if (missing && !isOptional) throw missing;
}

/** Returns the error to throw if there is nothing to drop. */
async function dropRelation(session: Session, cursor: Cursor, kind: string): Promise<AssayError | undefined> {
  const { catalog } = session;
  const parts = readTableName(cursor);
  cursor.take("PURGE");
  cursor.expectEnd();
  if (parts.length === 1 && session.temporaryViews.delete(parts[0]?.toLowerCase() ?? "")) return undefined;
  const table = locate(session, parts);
  if (table.name.includes("`"))
    throw new AssayError(`${table.name} is outside the catalog. To drop it, delete its folder.`);
  const isTable = listLog(table.location).latest !== undefined;
  if (!isTable && !maybeStoredView(catalog, table.name))
    return kind === "TABLE"
      ? catalog.missing(table)
      : new AssayError(`The view ${qualify(parts, session.namespace)} does not exist.`);
  if (isTable !== (kind === "TABLE"))
    throw new AssayError(`${table.name} is a ${isTable ? "table. Use DROP TABLE" : "view. Use DROP VIEW"}.`);
  await remove(catalog.folder(isTable ? "tables" : "views", table.name));
  return undefined;
}

async function dropFolder(session: Session, cursor: Cursor, kind: string): Promise<AssayError | undefined> {
  const { catalog } = session;
  const [, name] = readFolder(session, cursor, kind);
  const cascades = cursor.take("CASCADE") || kind === "VOLUME";
  cursor.take("RESTRICT");
  cursor.expectEnd();
  const folders = (kind === "VOLUME" ? areas.slice(-1) : areas)
    .map((area) => catalog.folder(area, name))
    .filter(existsSync);
  if (folders.length === 0) return new AssayError(`The ${kind.toLowerCase()} ${name} does not exist.`);
  const held = areas.flatMap((area) => catalog.list(area, 3)).find((each) => each.startsWith(`${name}.`));
  if (held && !cascades)
    throw new AssayError(`${name} still holds ${held}. Add CASCADE to drop all that it holds.`);
  for (const folder of folders) await remove(folder);
  return undefined;
}

/** The rename makes it vanish at once, so nobody reads half of it. */
async function remove(folder: string): Promise<void> {
  const hidden = draftOf(folder);
  await rename(folder, hidden);
  await rm(hidden, { recursive: true, force: true });
}
