import { AssayError, messageOf } from "../../error.js";
import { typeName } from "../../schema.js";
import type { Dialect } from "../dialect/dialect.js";
import type { Field, Fields } from "./fields.js";
import { type Group, noText, partitionFields, type Reading } from "./reading.js";

/** Columns keep their types, unless they are declared as others or the files are not `alone` in the read. */
export async function readParquet(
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
