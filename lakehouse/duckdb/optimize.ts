import type { Add } from "../delta/actions.js";
import { skipFiles } from "../delta/skipping.js";
import type { Optimize, Target } from "../engine.js";
import { parse } from "../sql/tree.js";
import type { Staged } from "./change.js";
import type { DuckDbConnection } from "./connection.js";
import { writeDataFiles } from "./data-files.js";
import { nativeIdentifier } from "./quote.js";
import { scanTable } from "./scan.js";

const TARGET_BYTES = 256 * 2 ** 20;

/** Packs each partition's small files into larger ones. */
export async function stageOptimize(
  connection: DuckDbConnection,
  target: Target,
  { where, zOrderBy }: Optimize,
): Promise<Staged> {
  const { snapshot } = target;
  const [add, remove]: [Add[], Add[]] = [[], []];
  const filter = where === undefined ? undefined : parse(where);
  for (const bin of snapshot ? pack(skipFiles(snapshot, { filter, alone: true, parts: [] })) : []) {
    if (!snapshot || (bin.length === 1 && zOrderBy.length === 0 && !bin[0]?.deletionVector)) continue;
    const rows = await scanTable(connection, snapshot, bin);
    add.push(
      ...(await writeDataFiles(connection, target, zOrderBy.length > 0 ? zOrder(rows, zOrderBy) : rows)),
    );
    remove.push(...bin);
  }
  return {
    operation: "OPTIMIZE",
    parameters: { predicate: where ?? "true", zOrderBy: JSON.stringify(zOrderBy) },
    metrics: { numAddedFiles: add.length, numRemovedFiles: remove.length },
    add,
    remove,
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

/** Sorts by the interleaved bits of each column's rank, so that every row group is narrow in all of them. */
function zOrder(rows: string, names: string[]): string {
  const bits = Math.min(12, Math.floor(60 / names.length));
  const ranks = names.map(
    (name, i) => `ntile(${2 ** bits}) OVER (ORDER BY ${nativeIdentifier(name)}) - 1 AS __rank${i}`,
  );
  const terms = Array.from({ length: bits }, (_, bit) =>
    names.map((_, i) => `(((__rank${i} >> ${bit}) & 1) << ${bit * names.length + i})`),
  );
  const added = names.map((_, i) => `__rank${i}`).join(", ");
  return `SELECT * EXCLUDE (${added}) FROM (SELECT *, ${ranks.join(", ")} FROM (${rows})) ORDER BY ${terms.flat().join(" + ")}`;
}
