// USE and SET, which last as long as the session.
import { AssayError } from "../error.js";
import type { Session } from "../session.js";
import type { Cursor } from "../sql/cursor.js";
import { print } from "../sql/tree.js";
import type { Rows } from "../values.js";
import { readCatalogName, readSchemaName } from "./clauses.js";
import { result } from "./result.js";

/** Settings that would change what a query means, with the only values that they may have. */
const fixed = new Map([
  ["spark.sql.session.timeZone", /^(UTC|Etc\/UTC|GMT|Z|\+00:00)$/i],
  ["spark.sql.ansi.enabled", /^true$/i],
  ["spark.sql.caseSensitive", /^false$/i],
]);

export function use(session: Session, cursor: Cursor): undefined {
  const takes = (word: string) =>
    cursor.peek(1) !== undefined && cursor.peek(1)?.key !== "." && cursor.take(word);
  const isCatalog = takes("CATALOG");
  if (!isCatalog && !takes("SCHEMA")) takes("DATABASE");
  const [catalog, schema] = isCatalog
    ? [readCatalogName(cursor)]
    : readSchemaName(session, cursor).split(".");
  cursor.expectEnd();
  session.use({ catalog, schema });
}

export async function set(session: Session, cursor: Cursor): Promise<Rows> {
  const { settings } = session;
  const isZone = cursor.take("TIME ZONE");
  const key = isZone ? "spark.sql.session.timeZone" : print(cursor.until("=")).replaceAll("`", "");
  if (isZone || cursor.take("=")) {
    const value = cursor.maybeString() ?? cursor.text();
    if (fixed.get(key)?.test(value) === false)
      throw new AssayError(
        `${key} cannot be ${value}: SQL runs in UTC, with ANSI rules and names in any case, on every engine.`,
      );
    await session.connection.configure(key, value);
    settings.set(key, value);
  }
  const keys = key ? [key] : [...settings.keys()];
  return result(
    { key: "string", value: "string" },
    keys.map((each) => [each, settings.get(each) ?? null]),
  );
}
