import type { Session } from "../../lakehouse/session.js";
import type { Rows } from "../../lakehouse/values.js";

/** The first rows of a query, and how many it has in all. A short result takes one pass. */
export async function fetchFirst(
  session: Session,
  query: string,
  limit: number,
): Promise<Rows & { total: number }> {
  const { columns, rows } = await session.query(`SELECT * FROM (\n${query}\n) AS shown LIMIT ${limit + 1}`);
  if (rows.length <= limit) return { columns, rows, total: rows.length };
  const counted = await session.query(`SELECT count(*) FROM (\n${query}\n) AS shown`);
  return { columns, rows: rows.slice(0, limit), total: Number(counted.rows[0]?.[0]) };
}
