import type { Add } from "../delta/actions.js";
import { skipFiles } from "../delta/skipping.js";
import type { Connection, Target } from "../engine.js";
import { quoteIdentifier } from "../sql/quote.js";
import { parse } from "../sql/tree.js";
import type { Staged } from "./change.js";
import type { Optimize } from "./changes.js";

const TARGET_BYTES = 256 * 2 ** 20;

/** Packs each partition's small files into larger ones. */
export async function stageOptimize(
  connection: Connection,
  target: Target,
  { where, zOrderBy }: Optimize,
): Promise<Staged> {
  const { snapshot } = target;
  const [add, remove]: [Add[], Add[]] = [[], []];
  let writer;
  const filter = where === undefined ? undefined : parse(where);
  for (const bin of snapshot ? pack(skipFiles(snapshot, { filter, alone: true, parts: [] })) : []) {
    if (!snapshot || (bin.length === 1 && zOrderBy.length === 0 && !bin[0]?.deletionVector)) continue;
    const rows = await connection.scan(snapshot, bin);
    const written = await connection.writeFiles(target, inOneFile(rows, zOrderBy));
    writer = written.writer;
    add.push(...written.add);
    remove.push(...bin);
  }
  return {
    operation: "OPTIMIZE",
    parameters: { predicate: where ?? "true", zOrderBy: JSON.stringify(zOrderBy) },
    metrics: { numAddedFiles: add.length, numRemovedFiles: remove.length },
    add,
    remove,
    writer,
    dataChange: false,
    reads: () => false,
  };
}

function pack(files: Add[]): Add[][] {
  const bins: Add[][] = [];
  const open = new Map<string, { bin: Add[]; bytes: number }>();
  for (const file of files) {
    const partition = JSON.stringify(Object.entries(file.partitionValues).sort());
    let current = open.get(partition);
    if (!current || current.bytes + file.size > TARGET_BYTES) {
      current = { bin: [], bytes: 0 };
      open.set(partition, current);
      bins.push(current.bin);
    }
    current.bin.push(file);
    current.bytes += file.size;
  }
  return bins;
}

/** With names, it sorts by the interleaved bits of their ranks, so that each row group is narrow in all of them. */
function inOneFile(rows: string, names: string[]): string {
  if (names.length === 0) return `SELECT /*+ COALESCE(1) */ * FROM (${rows}) AS packed`;
  const bits = Math.min(12, Math.floor(60 / names.length));
  const ranks = names.map(
    (name, i) =>
      `CAST(ntile(${2 ** bits}) OVER (ORDER BY ${quoteIdentifier(name)}) - 1 AS BIGINT) AS __rank${i}`,
  );
  const terms = Array.from({ length: bits }, (_, bit) =>
    names.map((_, i) => `shiftleft(shiftright(__rank${i}, ${bit}) & 1, ${bit * names.length + i})`),
  );
  const added = names.map((_, i) => `__rank${i}`).join(", ");
  // Spark ranks in one partition, so its sort needs no other.
  return `SELECT * EXCEPT (${added}) FROM (SELECT *, ${ranks.join(", ")} FROM (${rows}) AS packed) AS ranked SORT BY ${terms.flat().join(" + ")}`;
}
