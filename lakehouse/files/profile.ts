import type { Dialect } from "./dialect/dialect.js";
import type { Field } from "./records/fields.js";
import type { ReadOptions } from "./options.js";
import { trimmed } from "./records/reading.js";
import type { Records } from "./records/records.js";
import { isNumberType, withoutOrnaments } from "./types/numbers.js";
import { anyText, shapeBit, type Shapes, toShapes, unite } from "./types/shapes.js";

export interface FileProfile {
  /** As the engine scans them, blank and broken ones included. */
  rows: number;
  blank: number;
  broken: number;
  /** By field. */
  shapes: Shapes[];
}

/** Below this, a second query costs more than it can save. */
const SAMPLED_BYTES = 2 ** 21;
const SAMPLE_ROWS = 2000;

/** The records with `t<i>` beside each `c<i>`: the text that its type is read from, or null if it has none. */
export function withTexts(
  query: string,
  fields: Field[],
  { nullValues = [] }: ReadOptions,
  dialect: Dialect,
): string {
  const nulls = nullValues.map(dialect.string).join(", ");
  const cells = fields.map(({ native }, i) =>
    native || !nulls ? `c${i}` : `CASE WHEN trim(c${i}) NOT IN (${nulls}) THEN c${i} END AS c${i}`,
  );
  const texts = fields.map(({ native, type }, i) => {
    const text = native ? `c${i}` : trimmed(`c${i}`);
    return `${!native && type && isNumberType(type) ? withoutOrnaments(text, dialect) : text} AS t${i}`;
  });
  const inner = `SELECT ${["_file, _line, _problem, _record", ...cells].join(", ")} FROM (${query})`;
  return `SELECT ${["*", ...texts].join(", ")} FROM (${inner})`;
}

/** The shapes of each field in the first records. Small files are not sampled. */
export async function maybeSample(
  records: Records,
  options: ReadOptions,
  dialect: Dialect,
): Promise<Shapes[] | undefined> {
  const { files, fields, query } = records;
  if (files.reduce((sum, { source }) => sum + source.size, 0) <= SAMPLED_BYTES) return undefined;
  const first = withTexts(`SELECT * FROM (${await query()}) LIMIT ${SAMPLE_ROWS}`, fields, options, dialect);
  const profiles = await profile(first, records, [], dialect);
  return fields.map((_, i) => unite(profiles.map(({ shapes }) => shapes[i] ?? new Set())));
}

/** One pass over every record. The sample only spares it the columns that are already seen to be text. */
export async function profileFiles(
  records: Records,
  options: ReadOptions,
  dialect: Dialect,
): Promise<FileProfile[]> {
  if (records.files.length === 0) return [];
  const sample = (await maybeSample(records, options, dialect)) ?? [];
  return profile(
    withTexts(await records.query(), records.fields, options, dialect),
    records,
    sample,
    dialect,
  );
}

/** The values of all the fields go through one expression. One for each would take an engine long to compile. */
async function profile(
  texts: string,
  { files, fields }: Records,
  sample: Shapes[],
  dialect: Dialect,
): Promise<FileProfile[]> {
  const watched = fields.flatMap((field, i) => {
    const isText =
      field.native ??
      (field.type ? field.type === "string" : field.fate !== "keep" || sample[i]?.has("text"));
    if (!isText) return [{ i, value: `t${i}` }];
    return field.required === true || field.unnamed
      ? [{ i, value: `CASE WHEN t${i} IS NOT NULL THEN ${anyText} END` }]
      : [];
  });
  const values = dialect.spread(watched.length > 0 ? watched.map(({ value }) => value) : [anyText]);
  const rows = await dialect.run(`
    SELECT _file, place, count(*), count_if(_problem = ''), count_if(_problem <> ''),
      bit_or(CASE WHEN _problem IS NULL THEN ${shapeBit("value", dialect, unite(sample))} ELSE 0 END)
    FROM (SELECT _file, _problem, ${values} FROM (${texts})) GROUP BY _file, place`);

  const profiles = files.map((): FileProfile => ({
    rows: 0,
    blank: 0,
    broken: 0,
    shapes: fields.map(() => new Set(["text"])),
  }));
  for (const found of profiles) for (const { i } of watched) found.shapes[i] = new Set();
  for (const [file = 0, place = 0, count, blank, broken, bits = 0] of rows.map((row) => row.map(Number))) {
    const [found, field] = [profiles[file], watched[place]];
    if (found) Object.assign(found, { rows: count, blank, broken });
    if (found && field) found.shapes[field.i] = toShapes(bits);
  }
  return profiles;
}
