import type { DuckDBDataChunk } from "@duckdb/node-api";

/** A chunk of doubles as one array a column, with NaN for null. */
export function readNumbers(chunk: DuckDBDataChunk | null): Float64Array[] {
  if (!chunk) return [];
  const { rowCount, columnCount } = chunk;
  return Array.from({ length: columnCount }, (_, column) => {
    const [vector, values] = [chunk.getColumnVector(column), new Float64Array(rowCount)];
    for (let row = 0; row < rowCount; row++) values[row] = (vector.getItem(row) as number | null) ?? NaN;
    return values;
  });
}
