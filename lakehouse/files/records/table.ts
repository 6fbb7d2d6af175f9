import type { Dialect } from "../dialect/dialect.js";
import type { Fields } from "./fields.js";
import { type Group, partitionFields, type Reading, trimmed } from "./reading.js";

/** CSV, or the clean copy of any table. */
export function readTable(
  { files: [file], layout }: Group,
  inPlace: boolean,
  fields: Fields,
  dialect: Dialect,
): Reading {
  const header = file?.header ?? [];
  const found = fields.match(header);
  fields.checkRequired(file?.source.name ?? "", header, [...found, ...partitionFields(file, fields)]);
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
