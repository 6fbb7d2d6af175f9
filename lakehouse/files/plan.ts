// From files to the two queries that a read comes to: its rows, and its broken records.
import type { Dialect } from "./dialect/dialect.js";
import { rescuedColumn } from "./fields.js";
import type { SourceFile } from "./store/store.js";
import { maybePrepare } from "./prepare.js";
import type { PreparedFile, ReadContext } from "./prepared.js";
import { type FileProfile, profileFiles, withTexts } from "./profile.js";
import { noText, planRecords, type Records } from "./records.js";
import { maybeConversion } from "./types/convert.js";
import { hasOnly, unite } from "./types/shapes.js";

/** Both queries are in the engine's own dialect. */
export interface ReadPlan {
  /** Whether the files held nothing to name a column by. */
  isEmpty: boolean;
  /** `line`, if given, stands in for `_line`, and spares the engine from numbering the records. */
  rows: (line?: string) => Promise<string>;
  /** `source_file`, `line`, `record` and `reason`. It is absent where no record can be broken. */
  rejects?: () => Promise<string>;
}

export async function planRead(
  sources: SourceFile[],
  context: ReadContext,
  dialect: Dialect,
): Promise<ReadPlan> {
  const prepared: PreparedFile[] = [];
  for (const source of sources) {
    const file = await maybePrepare(source, context);
    if (file) prepared.push(file);
    else context.warn(`${source.name} is empty.`);
  }
  const { records, profiles } = await examine(prepared, context, dialect);
  const { files, fields } = records;
  const { options } = context;

  const columns = fields.map((field, i) => {
    const evidence = files.map((file, n) => {
      const neighbours = profiles[n]?.shapes ?? [];
      return { file, neighbours, own: neighbours[i] ?? new Set<never>() };
    });
    const isText = field.native !== undefined || field.fate === "rescue" || field.name === rescuedColumn;
    const conversion = isText
      ? undefined
      : maybeConversion({ field, value: `t${i}`, files: evidence }, context, dialect);
    return { field, conversion, i, shapes: unite(evidence.map(({ own }) => own)) };
  });
  const converted = columns.flatMap(({ conversion, i }) =>
    conversion ? [`${conversion.sql} AS v${i}`] : [],
  );
  const typed = async (numbered: boolean) => {
    const query = await records.query(numbered ? profiles.map(({ rows }) => rows) : undefined);
    return `SELECT ${["*", ...converted].join(", ")} FROM (${withTexts(query, fields, options, dialect)})`;
  };

  const checks = columns.flatMap(({ field, conversion, i, shapes }) => {
    const unless = (value: string, reason: string) => `WHEN ${value} IS NULL THEN ${dialect.string(reason)}`;
    if (field.required !== true) return [];
    return [
      ...(shapes.has("blank") ? [unless(`t${i}`, `${field.name} is missing`)] : []),
      ...(conversion ? [unless(`v${i}`, `${field.name} is not a valid ${conversion.type}`)] : []),
    ];
  });
  const skips = files.flatMap(({ source }, n) =>
    source.loadedLines ? [`WHEN _file = ${n} AND _line <= ${source.loadedLines} THEN ''`] : [],
  );
  const verdict = `CASE ${skips.join(" ")} WHEN _problem IS NOT NULL THEN _problem ${checks.join(" ")} END`;
  const mayReject = checks.length > 0 || profiles.some(({ broken }) => broken > 0);
  const mayFilter = mayReject || skips.length > 0 || profiles.some(({ blank }) => blank > 0);
  const fileName =
    files.length > 0
      ? dialect.pick(
          files.map(({ source }) => dialect.string(source.name)),
          "_file",
        )
      : noText;

  const outputs = columns
    .filter(({ field, shapes }) => field.fate === "keep" && !(field.unnamed && hasOnly(shapes)))
    .filter(({ field }) => field.name !== rescuedColumn)
    .map(({ field, conversion, i }) => `${conversion ? "v" : "c"}${i} AS ${dialect.identifier(field.name)}`);
  const misfits = columns.flatMap(({ field, conversion, i }): [string, string][] => {
    if (field.fate === "rescue") return [[field.name, `c${i}`]];
    return conversion ? [[field.name, `CASE WHEN v${i} IS NULL AND t${i} IS NOT NULL THEN c${i} END`]] : [];
  });
  const earlier = columns.find(({ field }) => field.name === rescuedColumn && field.fate === "keep");
  const isParquet = files.length > 0 && files.every(({ layout }) => layout.format === "parquet");
  const found = `WHEN coalesce(${[...misfits.map(([, value]) => value), noText].join(", ")}) IS NOT NULL`;
  const rescued = `CASE ${found} THEN ${misfits.length > 0 ? dialect.jsonObject(misfits) : noText} ELSE ${earlier ? `c${earlier.i}` : noText} END`;
  if (!isParquet || earlier || options.columns) outputs.push(`${rescued} AS ${rescuedColumn}`);

  return {
    isEmpty: fields.length === 0,
    async rows(line) {
      const origin = options.origin
        ? [`${fileName} AS _source_file, ${line ?? "_line"} AS _line, _record`]
        : [];
      const from = await typed(skips.length > 0 || (origin.length > 0 && line === undefined));
      return `SELECT ${[...outputs, ...origin].join(", ")} FROM (${from})${mayFilter ? ` WHERE ${verdict} IS NULL` : ""}`;
    },
    rejects: mayReject
      ? async () =>
          `SELECT ${fileName} AS source_file, _line AS line, _record AS record, ${verdict} AS reason
           FROM (${await typed(true)}) WHERE ${verdict} <> ''`
      : undefined,
  };
}

/** Profiles the files. One that was read in place and did not give a row for each line is cleaned first. */
async function examine(
  files: PreparedFile[],
  context: ReadContext,
  dialect: Dialect,
): Promise<{ records: Records; profiles: FileProfile[] }> {
  const records = await planRecords(files, context.options, dialect);
  let profiles: FileProfile[] = [];
  try {
    profiles = await profileFiles(records, context.options, dialect);
  } catch (error) {
    if (!files.some(({ direct }) => direct)) throw error;
  }
  const doubtful = new Set(
    records.files.filter(({ direct }, n) => direct && direct.rows !== profiles[n]?.rows),
  );
  if (doubtful.size === 0) return { records, profiles };
  const cleaned: (PreparedFile | undefined)[] = [];
  for (const file of files) cleaned.push(doubtful.has(file) ? await file.direct?.clean() : file);
  return examine(
    cleaned.filter((file) => !!file),
    context,
    dialect,
  );
}
