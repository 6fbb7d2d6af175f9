// The hasty query for NDJSON whose columns are all declared. Nothing looks at the files before the engine does.
import type { Dialect } from "../dialect/dialect.js";
import { maxNesting, maxRecordBytes } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { declaredColumns, rescuedColumn } from "../records/fields.js";
import { noText } from "../records/reading.js";
import type { SourceFile } from "../store/store.js";
import { guard, maybeSpotless } from "./spotless.js";

export async function maybeDeclaredQuery(
  files: SourceFile[],
  options: ReadOptions,
  dialect: Dialect,
): Promise<string | undefined> {
  const { format = "json", otherColumns, encoding, nullValues, decimalSeparator } = options;
  const columns = declaredColumns(options).map(([name, { type }]) => ({
    name,
    type,
    spotless: type && maybeSpotless(type),
  }));
  const isSimple =
    otherColumns === "ignore" && format.endsWith("json") && !(encoding ?? nullValues ?? decimalSeparator);
  const isLines = ({ path, size }: SourceFile) => /\.(json|ndjson|jsonl)$/.test(path) && size > 0;
  if (!isSimple || files.length === 0 || !files.every(isLines) || columns.length === 0) return undefined;
  if (!columns.every(({ type, spotless }) => type === "string" || spotless)) return undefined;

  const { parsed, item } = dialect.jsonValues(
    "text",
    columns.map(({ name }) => name),
  );
  const checks = columns.map(({ spotless }, i) => {
    const value = item("items", i);
    return spotless ? dialect.matches(value, spotless.pattern) : `${value} <> '' AND ${value} NOT LIKE ' %'`;
  });
  const brackets = "length(text) - length(replace(replace(text, '{', ''), '[', ''))";
  const isShallow = `CASE WHEN text LIKE '%[%' OR text LIKE '{%{%' THEN ${brackets} <= ${maxNesting} ELSE true END`;
  checks.push(`bit_length(text) <= ${8 * maxRecordBytes}`, isShallow);

  const values = columns.map(({ name, type = "string" }, i): [string, string] => [
    `CAST(${item("items", i)} AS ${type})`,
    name,
  ]);
  const lines = await dialect.jsonLines(files.map(({ path }) => path));
  return guard(dialect, {
    records: `SELECT _file, ${noText} AS _problem, text, text AS _record, ${parsed} AS items FROM (${lines})`,
    checks,
    outputs: [...values, [noText, rescuedColumn]],
    fileName: options.origin
      ? dialect.pick(
          files.map(({ name }) => dialect.string(name)),
          "_file",
        )
      : undefined,
  });
}
