// Turns files of any format into one relation of text: `_file`, `_line`, `_problem`, `_record`, `c0`, `c1`…
// `_problem` is null for a sound record, empty for a blank one, and otherwise says what is wrong.
import { AssayError, messageOf } from "../error.js";
import { typeName } from "../schema.js";
import type { Dialect } from "./dialect/dialect.js";
import { type Field, Fields } from "./fields.js";
import { checkColumnCount } from "./limits.js";
import type { ReadOptions } from "./options.js";
import type { FileLayout, PreparedFile } from "./prepared.js";

export interface Records {
  /** By file number. */
  files: PreparedFile[];
  /** Field `i` is in column `c<i>`. */
  fields: Field[];
  /** Given each file's count of rows, it fills in `_line`. */
  query: (rowCounts?: number[]) => Promise<string>;
}

/** Files that one scan can read. */
interface Group {
  layout: FileLayout;
  files: PreparedFile[];
  firstFile: number;
}

interface Reading {
  /** What comes between the scan and the expressions below. */
  from?: (scan: string) => string;
  line: string;
  problem: string;
  record: string;
  values: Map<Field, string>;
}

export const noText = "CAST(NULL AS STRING)";

export async function planRecords(
  prepared: PreparedFile[],
  options: ReadOptions,
  dialect: Dialect,
): Promise<Records> {
  const groups = groupFiles(prepared);
  const fields = new Fields(options);
  const scan = ({ layout, files, firstFile }: Group, rowCounts?: number[]) =>
    dialect.scan({
      layout,
      firstFile,
      paths: files.map(({ path }) => path),
      rowCounts: rowCounts?.slice(firstFile, firstFile + files.length),
    });

  const readings: [Group, Reading][] = [];
  for (const group of groups) {
    const { layout } = group;
    if (layout.format === "csv") readings.push([group, readTable(group, layout.inPlace, fields, dialect)]);
    else if (layout.format === "json")
      readings.push([group, await readJson(group, await scan(group), fields, dialect)]);
    else readings.push([group, await readParquet(group, scan(group), groups.length === 1, fields, dialect)]);
  }
  for (const [group, { values }] of readings) addPartitions(group, values, fields, dialect);

  const wanted = fields.all.filter(({ fate }) => fate !== "ignore");
  checkColumnCount(wanted.length, prepared[0]?.source.name ?? "");
  const select = ({ line, problem, record, values }: Reading) =>
    [`_file, ${line} AS _line, ${problem} AS _problem, ${record} AS _record`]
      .concat(wanted.map((field, i) => `${values.get(field) ?? noText} AS c${i}`))
      .join(", ");
  const blank: Reading = { line: "CAST(NULL AS BIGINT)", problem: noText, record: noText, values: new Map() };
  return {
    files: groups.flatMap(({ files }) => files),
    fields: wanted,
    async query(rowCounts) {
      const parts: string[] = [];
      for (const [group, reading] of readings) {
        const rows = await scan(group, rowCounts);
        parts.push(`SELECT ${select(reading)} FROM (${reading.from?.(rows) ?? rows})`);
      }
      return parts.join(" UNION ALL ") || `SELECT ${select(blank)} FROM (SELECT 0 AS _file) WHERE false`;
    },
  };
}

function groupFiles(prepared: PreparedFile[]): Group[] {
  const groups = new Map<string, Group>();
  for (const file of prepared) {
    const key = JSON.stringify([file.layout, file.header]);
    if (!groups.has(key)) groups.set(key, { layout: file.layout, files: [], firstFile: 0 });
    groups.get(key)?.files.push(file);
  }
  let count = 0;
  return [...groups.values()].map((group) => ({
    ...group,
    firstFile: (count += group.files.length) - group.files.length,
  }));
}

/** Trimming is slow, and seldom needed. */
export function trimmed(text: string): string {
  return `CASE WHEN ${text} LIKE ' %' OR ${text} LIKE '% ' THEN nullif(trim(${text}), '') ELSE nullif(${text}, '') END`;
}

function readTable(
  { files: [file], layout }: Group,
  inPlace: boolean,
  fields: Fields,
  dialect: Dialect,
): Reading {
  const header = file?.header ?? [];
  const found = fields.match(header);
  fields.checkRequired(file?.source.name ?? "", [...header], [...found, ...partitionFields(file, fields)]);
  const cells = header.map((_, i) => `f${inPlace ? i : i + 3}`);
  const text = inPlace ? trimmed : (cell: string) => cell;
  const values = new Map(found.map((field, i) => [field, text(cells[i] ?? "")]));
  const record = dialect.jsonObject([...values].map(([{ name }, value]) => [name, value]));
  const named = cells.flatMap((cell, i) => (header[i] ? [`${cell} = ${dialect.string(header[i])}`] : []));
  const repeated = `WHEN ${named.length > 1 ? named.slice(0, 8).join(" AND ") : "false"} THEN 'repeats the header'`;
  if (!inPlace)
    return {
      line: "CAST(f0 AS BIGINT)",
      problem: `CASE ${repeated} ELSE f1 END`,
      record: `coalesce(f2, ${record})`,
      values,
    };
  const problem = `CASE ${repeated} WHEN coalesce(${[...values.values()].join(", ")}) IS NULL THEN '' END`;
  return { line: "header" in layout && layout.header ? "_row + 1" : "_row", problem, record, values };
}

async function readJson({ files }: Group, scan: string, fields: Fields, dialect: Dialect): Promise<Reading> {
  const padded = dialect.remove("text", String.raw`^\s+|\s+$`);
  const tidy = (rows: string) =>
    `SELECT _file, _row, CASE WHEN text LIKE '{%}' THEN text ELSE ${padded} END AS text FROM (${rows})`;
  const together = files[0]?.firstKeys ?? [];
  const place = (key: string) => (together.includes(key) ? together.indexOf(key) : together.length);
  const keys = (await dialect.jsonKeys(tidy(scan))).sort(
    (a, b) => place(a.key) - place(b.key) || (a.key < b.key ? -1 : 1),
  );
  const name = files[0]?.source.name ?? "";
  checkColumnCount(keys.length, name);
  const names = keys.map(({ key }) => key);
  const found = fields.matchKeys(names, together);
  const present = [...found, ...partitionFields(files[0], fields)];
  if (fields.all.some((field) => field.required && !present.includes(field))) {
    // One record without a key is a broken record. Many, and none with it, are the wrong file.
    const objects = await dialect.run(`SELECT 1 FROM (${tidy(scan)}) WHERE text LIKE '{%' LIMIT 2`);
    if (objects.length > 1 && names.length > 0) fields.checkRequired(name, names, present);
  }

  const wanted = keys.flatMap((key, i) =>
    found[i] && found[i].fate !== "ignore" ? [{ ...key, field: found[i] }] : [],
  );
  const values = new Map<Field, string>();
  wanted.forEach(({ field, quoted }, i) => {
    const [earlier, value] = [values.get(field), dialect.item("items", i)];
    values.set(field, earlier ? `coalesce(${earlier}, ${value})` : value);
    field.quoted = quoted && field.quoted !== false;
  });
  const items = dialect.jsonValues(
    "text",
    wanted.map(({ key }) => key),
  );
  const problem = `CASE WHEN items IS NOT NULL THEN NULL WHEN coalesce(text, '') = '' THEN ''
    WHEN text LIKE '{%' THEN 'not valid JSON' ELSE 'not a JSON object' END`;
  return {
    from: (rows) => `SELECT *, ${items} AS items FROM (${tidy(rows)})`,
    line: "_row",
    problem,
    record: "text",
    values,
  };
}

async function readParquet(
  { files }: Group,
  scan: Promise<string>,
  alone: boolean,
  fields: Fields,
  dialect: Dialect,
): Promise<Reading> {
  const name = files[0]?.source.name ?? "";
  const columns = await scan.then(dialect.describe).then(
    (all) => all.slice(2),
    (cause: unknown) => {
      throw new AssayError(
        `Cannot read ${files.length > 1 ? "a file" : name} as Parquet: ${messageOf(cause)}`,
        { cause },
      );
    },
  );
  const names = columns.map((column) => column.name);
  const found = fields.match(names, (each) => each);
  fields.checkRequired(name, names, [...found, ...partitionFields(files[0], fields)]);
  const values = new Map<Field, string>();
  columns.forEach((column, i) => {
    const [field, id] = [found[i], dialect.identifier(column.name)];
    if (!field) return;
    const type = typeName(column.type);
    if (alone && field.fate === "keep" && (field.type ?? type) === type) field.native = column;
    values.set(field, field.native ? id : `CAST(${id} AS STRING)`);
  });
  const record = dialect.jsonObject(names.map((each) => [each, dialect.identifier(each)]));
  return { line: "_row", problem: noText, record, values };
}

function partitionFields(file: PreparedFile | undefined, fields: Fields): Field[] {
  return fields.match(Object.keys(file?.source.partitions ?? {}));
}

/** A `key=value` folder gives a column to the files below it that do not have one of that name. */
function addPartitions(
  { files, firstFile }: Group,
  values: Map<Field, string>,
  fields: Fields,
  dialect: Dialect,
): void {
  const keys = [...new Set(files.flatMap(({ source }) => Object.keys(source.partitions)))];
  fields.match(keys).forEach((field, i) => {
    const texts = files.map(({ source }) => source.partitions[keys[i] ?? ""] ?? null);
    const items = texts.map((text) => (text === null ? noText : dialect.string(text)));
    if (!values.has(field)) values.set(field, dialect.pick(items, `_file - ${firstFile}`));
  });
}
