// Turns files of any format into one relation of text: `_file`, `_line`, `_problem`, `_record`, `c0`, `c1`…
// `_problem` is null for a sound record, empty for a blank one, and otherwise says what is wrong.
import type { Dialect, Scan } from "../dialect/dialect.js";
import { checkColumnCount } from "../limits.js";
import type { ReadOptions } from "../options.js";
import type { PreparedFile } from "../prepared.js";
import { type Field, Fields } from "./fields.js";
import { readJson } from "./json.js";
import { readParquet } from "./parquet.js";
import { type Group, noText, type Reading } from "./reading.js";
import { readTable } from "./table.js";

type Manner = Pick<Scan, "rowCounts" | "strict">;

export interface Records {
  /** By file number. */
  files: PreparedFile[];
  /** Field `i` is in column `c<i>`. */
  fields: Field[];
  /** `rowCounts`, by file, fill in `_line`. */
  query: (manner?: Manner) => Promise<string>;
}

export async function planRecords(
  prepared: PreparedFile[],
  options: ReadOptions,
  dialect: Dialect,
): Promise<Records> {
  const groups = groupFiles(prepared);
  const fields = new Fields(options);
  const scan = ({ layout, files, firstFile }: Group, { rowCounts, strict }: Manner = {}) =>
    dialect.scan({
      layout,
      firstFile,
      strict,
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
    async query(manner) {
      const parts: string[] = [];
      for (const [group, reading] of readings) {
        const rows = await scan(group, manner);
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
