// The columns of a read, as SQL over its records: `c<i>` is a field's text, and `v<i>` its typed value.
import type { Dialect } from "./dialect/dialect.js";
import type { ReadContext } from "./prepared.js";
import { withTexts } from "./profile.js";
import { type Field, rescuedColumn } from "./records/fields.js";
import { noText } from "./records/reading.js";
import type { Records } from "./records/records.js";
import { type Conversion, maybeConversion } from "./types/convert.js";
import { hasOnly, type Shapes, unite } from "./types/shapes.js";

export interface ReadColumn {
  field: Field;
  i: number;
  conversion: Conversion | undefined;
  /** In all the files together. */
  shapes: Shapes;
}

export interface Columns {
  all: ReadColumn[];
  /** Adds each `t<i>` and `v<i>` to a query for records. */
  typed: (records: string) => string;
  /** What the read gives. */
  outputs: [sql: string, name: string][];
  fileName: string;
}

/** `shapes` are by file, and then by field. */
export function planColumns(
  { files, fields }: Records,
  shapes: Shapes[][],
  context: ReadContext,
  dialect: Dialect,
): Columns {
  const { options } = context;
  const all = fields.map((field, i): ReadColumn => {
    const evidence = files.map((file, n) => ({
      file,
      neighbours: shapes[n] ?? [],
      own: shapes[n]?.[i] ?? new Set<never>(),
    }));
    const isAsRead = field.native !== undefined || field.fate === "rescue" || field.name === rescuedColumn;
    const conversion = isAsRead
      ? undefined
      : maybeConversion({ field, value: `t${i}`, files: evidence }, context, dialect);
    return { field, i, conversion, shapes: unite(evidence.map(({ own }) => own)) };
  });
  const converted = all.flatMap(({ conversion, i }) => (conversion ? [`${conversion.sql} AS v${i}`] : []));

  const kept = all.filter(
    ({ field, shapes }) => field.fate === "keep" && !(field.unnamed && hasOnly(shapes)),
  );
  const earlier = kept.find(({ field }) => field.name === rescuedColumn);
  const outputs = kept
    .filter((column) => column !== earlier)
    .map(({ field, conversion, i }): [string, string] => [`${conversion ? "v" : "c"}${i}`, field.name]);
  const isParquet = files.length > 0 && files.every(({ layout }) => layout.format === "parquet");
  if (!isParquet || earlier || options.columns)
    outputs.push([rescue(all, earlier ? `c${earlier.i}` : noText, dialect), rescuedColumn]);

  const names = files.map(({ source }) => dialect.string(source.name));
  return {
    all,
    typed: (records) =>
      `SELECT ${["*", ...converted].join(", ")} FROM (${withTexts(records, fields, options, dialect)})`,
    outputs,
    fileName: names.length > 0 ? dialect.pick(names, "_file") : noText,
  };
}

/** JSON of the values that have no place in a column. */
function rescue(columns: ReadColumn[], otherwise: string, dialect: Dialect): string {
  const misfits = columns.flatMap(({ field, conversion, i }): [string, string][] => {
    if (field.fate === "rescue") return [[field.name, `c${i}`]];
    return conversion ? [[field.name, `CASE WHEN v${i} IS NULL AND t${i} IS NOT NULL THEN c${i} END`]] : [];
  });
  if (misfits.length === 0) return otherwise;
  const any = `coalesce(${misfits.map(([, value]) => value).join(", ")})`;
  return `CASE WHEN ${any} IS NOT NULL THEN ${dialect.jsonObject(misfits)} ELSE ${otherwise} END`;
}
