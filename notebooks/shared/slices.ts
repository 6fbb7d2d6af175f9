// When a join outgrows memory, DuckDB writes the rows that wait their turn to disk and reads them back many
// times over. For wide rows, several joins that each fit are ten times faster than one that does not.
import { type DataFrame, sql } from "assay";
import { isInSample } from "./draws.ts";

/** Each slice reads the tables again. */
const MOST_SLICES = 8;
/** How many keys a slice's bound is chosen from. */
const SAMPLE_PER_SLICE = 1000;

export interface Slicing {
  /** A text column that the tables are joined on, and that is never null. */
  key: string;
  /** A table of the join, to tell how many keys there are and how they are spread. */
  like: DataFrame;
  rowsPerSlice?: number;
}

/** The same rows, worked out for one range of keys at a time. An engine narrows each joined table to the range. */
export async function inSlices(
  joined: DataFrame,
  { key, like, rowsPerSlice = 2_500_000 }: Slicing,
): Promise<DataFrame> {
  const rows = await like.count();
  const slices = Math.min(Math.ceil(rows / rowsPerSlice), MOST_SLICES);
  if (slices <= 1) return joined;

  const id = sql.id(key);
  const starts = await sql`
    SELECT min(id) AS start FROM (
      SELECT ${id} AS id, ntile(${slices}) OVER (ORDER BY ${id}) AS slice FROM ${like}
      WHERE ${isInSample(0, id, (slices * SAMPLE_PER_SLICE) / rows)}
    ) WHERE slice > 1 GROUP BY slice ORDER BY slice
  `.collect<{ start: string }>();
  const parts = ["", ...starts.map(({ start }) => start)].map((start, i) => {
    const next = starts[i];
    const isBeforeNext = next ? sql.fragment`${id} < ${next.start}` : sql.fragment`true`;
    return sql.fragment`SELECT * FROM ${joined} WHERE ${id} >= ${start} AND ${isBeforeNext}`;
  });
  return sql`${sql.join(parts, " UNION ALL ")}`;
}
