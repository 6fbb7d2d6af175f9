import type { Column } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import type { NotebookContext } from "../protocol.js";

export interface Viewer {
  context: Pick<NotebookContext, "showPersonalData">;
  /** In lower case, the names of personal columns that have left the engine, so that copies in memory are masked too. */
  personalColumns: Set<string>;
}

const MASK = "'••••'";

/** A query that gives the same rows as they may be shown, and the columns that it masks. */
export async function maskQuery(
  viewer: Viewer,
  session: Session,
  query: string,
  reveal: boolean,
): Promise<{ query: string; masked: string[] }> {
  if (reveal || viewer.context.showPersonalData) return { query, masked: [] };
  const sources = await session.sources(query);
  const isHidden = sources.map(
    ({ name, personal, sources }) =>
      personal || (sources.length === 0 && viewer.personalColumns.has(name.toLowerCase())),
  );
  if (!isHidden.includes(true)) return { query, masked: [] };

  // By position, since a result may have two columns of one name.
  const columns = await session.describe(query);
  const selected = columns.map(
    (column, i) => `${isHidden[i] ? toMask(column, `c${i}`) : `c${i}`} AS ${quoteIdentifier(column.name)}`,
  );
  return {
    query: `SELECT ${selected.join(", ")} FROM (\n${query}\n) AS unmasked(${columns.map((_, i) => `c${i}`).join(", ")})`,
    masked: columns.filter((_, i) => isHidden[i]).map(({ name }) => name),
  };
}

/** Remembers which columns of a query that is about to be collected hold personal data. */
export async function notePersonalColumns(viewer: Viewer, session: Session, query: string): Promise<void> {
  for (const { name, personal } of await session.sources(query))
    if (personal) viewer.personalColumns.add(name.toLowerCase());
}

/** A card number keeps its last four digits, as on a receipt. Null stays null. */
function toMask({ type }: Column, value: string): string {
  const text = `CAST(${value} AS STRING)`;
  const card =
    typeof type === "string" && type !== "binary"
      ? ` WHEN ${text} RLIKE '^[0-9]{12,19}$' THEN concat(${MASK}, right(${text}, 4))`
      : "";
  return `CASE WHEN ${value} IS NULL THEN NULL${card} ELSE ${MASK} END`;
}
