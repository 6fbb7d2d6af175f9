import type { Dialect } from "../dialect/dialect.js";
import { checkColumnCount } from "../limits.js";
import { essence, type Field, type Fields } from "./fields.js";
import { type Group, partitionFields, type Reading } from "./reading.js";

export async function readJson(
  { files }: Group,
  scan: string,
  fields: Fields,
  dialect: Dialect,
): Promise<Reading> {
  const unpadded = dialect.remove("text", String.raw`^\s+|\s+$`);
  const tidy = (rows: string) =>
    `SELECT _file, _row, CASE WHEN text LIKE '{%}' THEN text ELSE ${unpadded} END AS text FROM (${rows})`;
  const objects = `SELECT text FROM (${tidy(scan)}) WHERE text LIKE '{%'`;
  const name = files[0]?.source.name ?? "";
  const all = new Set(await dialect.jsonKeys(objects));
  checkColumnCount(all.size, name);

  const quoted = findQuoted(files.flatMap(({ firstRecords = [] }) => firstRecords));
  const keys = [...new Set([...quoted.keys(), ...[...all].sort()])].filter((key) => all.has(key));
  const found = (await haveTwins(keys, objects, dialect))
    ? fields.match(keys)
    : keys.flatMap((key) => fields.match([key]));
  const present = [...found, ...partitionFields(files[0], fields)];
  if (keys.length > 0 && fields.all.some((field) => field.required && !present.includes(field))) {
    // One record without a key is a broken record. Many, and none with it, are the wrong file.
    if ((await dialect.run(`${objects} LIMIT 2`)).length > 1) fields.checkRequired(name, keys, present);
  }

  const wanted = found.flatMap((field, i) =>
    field.fate === "ignore" ? [] : [{ field, key: keys[i] ?? "" }],
  );
  const { parsed, item } = dialect.jsonValues(
    "text",
    wanted.map(({ key }) => key),
  );
  const values = new Map<Field, string>();
  wanted.forEach(({ field, key }, i) => {
    const earlier = values.get(field);
    values.set(field, earlier ? `coalesce(${earlier}, ${item("items", i)})` : item("items", i));
    field.quoted ??= quoted.get(key);
  });
  const problem = `CASE WHEN items IS NOT NULL THEN NULL WHEN coalesce(text, '') = '' THEN ''
    WHEN text LIKE '{%' THEN 'not valid JSON' ELSE 'not a JSON object' END`;
  return {
    from: (rows) => `SELECT *, ${parsed} AS items FROM (${tidy(rows)})`,
    line: "_row",
    problem,
    record: "text",
    values,
  };
}

/** For each key, in order, whether its values are all strings. It is undefined where they are all null. */
function findQuoted(records: object[]): Map<string, boolean | undefined> {
  const quoted = new Map<string, boolean | undefined>();
  for (const record of records)
    for (const [key, value] of Object.entries(record))
      quoted.set(
        key,
        value === null ? quoted.get(key) : typeof value === "string" && quoted.get(key) !== false,
      );
  return quoted;
}

/** `ID` here and `id` there are one column, unless some record has both. */
async function haveTwins(keys: string[], objects: string, dialect: Dialect): Promise<boolean> {
  const alike = new Map<string, number[]>();
  keys.forEach((key, i) => alike.set(essence(key), [...(alike.get(essence(key)) ?? []), i]));
  const twins = [...alike.values()].filter((indexes) => indexes.length > 1);
  if (twins.length === 0) return false;
  const { parsed, item } = dialect.jsonValues("text", keys);
  const counts = twins.map((indexes) =>
    indexes.map((i) => `CAST(${item("items", i)} IS NOT NULL AS INT)`).join(" + "),
  );
  const both = counts.map((count) => `${count} > 1`).join(" OR ");
  return (
    (await dialect.run(`SELECT 1 FROM (SELECT ${parsed} AS items FROM (${objects})) WHERE ${both} LIMIT 1`))
      .length > 0
  );
}
