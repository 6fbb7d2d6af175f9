// From files to the two queries that a read comes to: its rows, and its broken records.
import { messageOf } from "../error.js";
import { planColumns, type ReadColumn } from "./columns.js";
import type { Dialect } from "./dialect/dialect.js";
import { maybePrepare } from "./prepare.js";
import type { PreparedFile, ReadContext } from "./prepared.js";
import { type FileProfile, profileFiles } from "./profile.js";
import { planRecords, type Records } from "./records/records.js";
import type { SourceFile } from "./store/store.js";

/** Both queries are in the engine's own dialect. */
export interface ReadPlan {
  /** Whether the files held nothing to name a column by. */
  isEmpty: boolean;
  /** `line`, if given, stands in for `_line`, and spares the engine from numbering the records. */
  rows: (line?: string) => Promise<string>;
  /** `source_file`, `line`, `record` and `reason`. It is absent where no record can be broken. */
  rejects?: () => Promise<string>;
}

export async function openRecords(
  sources: SourceFile[],
  context: ReadContext,
  dialect: Dialect,
): Promise<Records> {
  const prepared: PreparedFile[] = [];
  for (const source of sources) {
    const file = await maybePrepare(source, context);
    if (file) prepared.push(file);
    else context.warn(`${source.name} is empty.`);
  }
  return planRecords(prepared, context.options, dialect);
}

/** Examines every record before it decides anything. */
export async function planRead(opened: Records, context: ReadContext, dialect: Dialect): Promise<ReadPlan> {
  const { records, profiles } = await examine(opened, context, dialect);
  const { all, typed, outputs, fileName } = planColumns(
    records,
    profiles.map(({ shapes }) => shapes),
    context,
    dialect,
  );
  const rowCounts = profiles.map(({ rows }) => rows);
  const from = async (numbered: boolean) => typed(await records.query(numbered ? { rowCounts } : {}));

  const checks = all.flatMap((column) => requiredChecks(column, dialect));
  const skips = records.files.flatMap(({ source }, n) =>
    source.loadedLines ? [`WHEN _file = ${n} AND _line <= ${source.loadedLines} THEN ''`] : [],
  );
  const verdict = `CASE ${skips.join(" ")} WHEN _problem IS NOT NULL THEN _problem ${checks.join(" ")} END`;
  const mayReject = checks.length > 0 || profiles.some(({ broken }) => broken > 0);
  const mayFilter = mayReject || skips.length > 0 || profiles.some(({ blank }) => blank > 0);
  const rejects = async () =>
    `SELECT ${fileName} AS source_file, _line AS line, _record AS record, ${verdict} AS reason
     FROM (${await from(true)}) WHERE ${verdict} <> ''`;

  return {
    isEmpty: records.fields.length === 0,
    async rows(line) {
      const { origin = false } = context.options;
      const selected = outputs.map(([sql, name]) => `${sql} AS ${dialect.identifier(name)}`);
      if (origin) selected.push(`${fileName} AS _source_file, ${line ?? "_line"} AS _line, _record`);
      const rows = await from(skips.length > 0 || (origin && line === undefined));
      return `SELECT ${selected.join(", ")} FROM (${rows})${mayFilter ? ` WHERE ${verdict} IS NULL` : ""}`;
    },
    rejects: mayReject ? rejects : undefined,
  };
}

function requiredChecks({ field, conversion, i, shapes }: ReadColumn, dialect: Dialect): string[] {
  if (field.required !== true) return [];
  const unless = (value: string, reason: string) =>
    `WHEN ${value} IS NULL THEN ${dialect.string(`${field.name} ${reason}`)}`;
  return [
    ...(shapes.has("blank") ? [unless(`t${i}`, "is missing")] : []),
    ...(conversion ? [unless(`v${i}`, `is not a valid ${conversion.type}`)] : []),
  ];
}

/** Profiles the files. One that was read in place and did not give a row for each line is cleaned first. */
async function examine(
  records: Records,
  context: ReadContext,
  dialect: Dialect,
): Promise<{ records: Records; profiles: FileProfile[] }> {
  const { files } = records;
  let profiles: FileProfile[] = [];
  try {
    profiles = await profileFiles(records, context.options, dialect);
  } catch (error) {
    if (!files.some(({ direct }) => direct) || messageOf(error).includes("was interrupted")) throw error;
  }
  const isDoubtful = ({ direct }: PreparedFile, n: number) => direct && direct.rows !== profiles[n]?.rows;
  if (!files.some(isDoubtful)) return { records, profiles };
  const cleaned: PreparedFile[] = [];
  for (const [n, file] of files.entries()) {
    const copy = isDoubtful(file, n) ? await file.direct?.clean() : file;
    if (copy) cleaned.push(copy);
  }
  return examine(await planRecords(cleaned, context.options, dialect), context, dialect);
}
