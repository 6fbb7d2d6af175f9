import { type DataFrame, sql } from "assay";

export interface NthOptions {
  /** Counted from 1, in ascending order. */
  position: number;
  /** How many rows the frame has. */
  count: number;
  /** The most rows to sort in one place. */
  sortable?: number;
}

/**
 * The value at a position in a frame's `id` column, which holds distinct text. It narrows the search by
 * counting, as in quickselect (Hoare, 1961), so no engine has to bring all the rows together.
 */
export async function findNth(
  ids: DataFrame,
  { position, count, sortable = 100_000 }: NthOptions,
): Promise<string> {
  while (count > sortable) {
    const { pivot } = await sql`SELECT min_by(id, md5(id)) AS pivot FROM ${ids}`.first<{ pivot: string }>();
    const before = sql`SELECT id FROM ${ids} WHERE id < ${pivot}`;
    const rank = (await before.count()) + 1;
    if (position === rank) return pivot;
    if (position < rank) [ids, count] = [before, rank - 1];
    else
      [ids, count, position] = [
        sql`SELECT id FROM ${ids} WHERE id > ${pivot}`,
        count - rank,
        position - rank,
      ];
  }
  const { id } =
    await sql`SELECT max(id) AS id FROM (SELECT id FROM ${ids} ORDER BY id LIMIT ${position})`.first<{
      id: string;
    }>();
  return id;
}
