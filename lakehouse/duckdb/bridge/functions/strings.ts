import { AssayError } from "../../../error.js";
import { Cursor } from "../../../sql/cursor.js";
import { nativeString } from "../../quote.js";
import { like } from "../operators.js";
import { type Call, fill, maybeLiteral, type Rewrites } from "../rewrite.js";

/** Spark turns a number or a date into text where a function needs text. */
const text = "CAST($1 AS VARCHAR)";
const int = (sql: string) => `CAST(${sql} AS INTEGER)`;

function trim(call: Call): string {
  const cursor = new Cursor(call.nodes[0] ?? []);
  if (!cursor.nodes.some((node) => node.key === "FROM"))
    return fill([`trim(${text}, ' ')`, "trim($2, $1)"], call);
  const sides = { LEADING: "ltrim", TRAILING: "rtrim", BOTH: "trim" };
  const name = Object.entries(sides).find(([side]) => cursor.take(side))?.[1] ?? "trim";
  const characters = call.bridge.translate(cursor.until("FROM")) || "' '";
  cursor.next();
  return `${name}(${call.bridge.translate(cursor.until())}, ${characters})`;
}

/** Java writes a group as `$1`, and RE2 as `\1`. */
function regexpReplace(call: Call): string {
  const given = maybeLiteral(call, 2);
  const converted = given?.replace(/\\(.)|\$(\d)/gs, (_, escaped?: string, group?: string) =>
    escaped === undefined ? `\\${group ?? ""}` : escaped.replace("\\", "\\\\"),
  );
  const args = call.args.map((arg, i) =>
    i === 2 && converted !== undefined ? nativeString(converted) : arg,
  );
  const replacement = given === undefined ? String.raw`regexp_replace($3, '[$](\d)', '\\\1', 'g')` : "$3";
  return fill(`regexp_replace(${text}, $2, ${replacement}, 'g')`, { ...call, args });
}

function substring(call: Call): string {
  if (call.args.slice(1).every((arg) => /^[1-9]\d*$/.test(arg)))
    return fill([`substring(${text}, $2)`, `substring(${text}, $2, $3)`], call);
  // What a negative start puts before the text counts towards the length.
  const wanted = `($3 + least(0, length(${text}) + least($2, 0)))`;
  const length = `CASE WHEN ${wanted} < 0 THEN 0 ELSE ${wanted} END`;
  const start = "CASE WHEN $2 = 0 THEN 1 ELSE $2 END";
  return fill([`substring(${text}, ${start})`, `substring(${text}, ${start}, ${length})`], call);
}

const pieces = "regexp_split_to_array($1, $2)";
const masked = (upper: string, lower: string, digit: string) =>
  [
    ["\\p{Lu}", upper],
    ["\\p{Ll}", lower],
    ["\\p{Nd}", digit],
  ].reduce(
    (sql, [kind = "", by = ""]) => `regexp_replace(${sql}, '(${kind})', coalesce(${by}, '\\1'), 'g')`,
    "$1",
  );

export const strings: Rewrites = {
  concat: ({ args }) => (args.length > 1 ? `(${args.join(" || ")})` : (args[0] ?? "''")),
  concat_ws: ({ args: [separator = "", ...values] }) => {
    const flat = values.map((value) =>
      value.startsWith("'") ? value : `spark_joined(${separator}, ${value})`,
    );
    return `concat_ws(${separator}, ${flat.join(", ") || "NULL"})`;
  },
  "length len char_length character_length": int(`length(${text})`),
  octet_length: int(`strlen(${text})`),
  "upper ucase": `upper(${text})`,
  "lower lcase": `lower(${text})`,
  initcap: `array_to_string(list_transform(string_split(${text}, ' '), lambda __x: upper(__x[1]) || lower(__x[2:])), ' ')`,
  "substring substr": substring,
  left: `left(${text}, CASE WHEN $2 < 0 THEN 0 ELSE $2 END)`,
  right: `right(${text}, CASE WHEN $2 < 0 THEN 0 ELSE $2 END)`,
  trim,
  btrim: [`trim(${text}, ' ')`, "trim($1, $2)"],
  ltrim: [`ltrim(${text}, ' ')`, "ltrim($2, $1)"],
  rtrim: [`rtrim(${text}, ' ')`, "rtrim($2, $1)"],
  lpad: [`lpad(${text}, ${int("$2")}, ' ')`, `lpad(${text}, ${int("$2")}, CAST($3 AS VARCHAR))`],
  rpad: [`rpad(${text}, ${int("$2")}, ' ')`, `rpad(${text}, ${int("$2")}, CAST($3 AS VARCHAR))`],
  replace: [`replace(${text}, $2, '')`, `replace(${text}, $2, $3)`],
  overlay: [
    "(left($1, $3 - 1) || $2 || substring($1, $3 + length($2)))",
    "(left($1, $3 - 1) || $2 || substring($1, $3 + $4))",
  ],
  reverse: "spark_reverse($1)",
  space: "repeat(' ', $1)",
  instr: int(`instr(${text}, $2)`),
  "locate position": [
    int("instr($2, $1)"),
    int("coalesce(nullif(instr(substring($2, $3), $1), 0) + $3 - 1, 0 * length($1 || $2))"),
  ],
  find_in_set: int("coalesce(list_position(string_split($2, ','), $1), 0 * length($1 || $2))"),
  startswith: `starts_with(${text}, $2)`,
  endswith: `ends_with(${text}, $2)`,
  "like ilike": ({ name, args: [value = "", pattern = ""] }) => like(value, name, pattern),
  split: [
    pieces,
    `CASE WHEN $3 <= 0 OR len(${pieces}) <= $3 THEN ${pieces} ELSE list_append((${pieces})[1:$3 - 1], ` +
      "regexp_replace($1, '^(?:(?s:.*?)(?:' || $2 || ')){' || ($3 - 1) || '}', '')) END",
  ],
  substring_index:
    "CASE WHEN $3 = 0 THEN '' WHEN $3 > 0 THEN array_to_string(string_split($1, $2)[1:$3], $2) " +
    "ELSE array_to_string(string_split($1, $2)[$3:], $2) END",
  elt: ({ args: [index = "", ...values] }) => `[${values.join(", ")}][${index}]`,
  regexp_replace: regexpReplace,
  regexp_extract: [`regexp_extract(${text}, $2, 1)`, `regexp_extract(${text}, $2, $3)`],
  regexp_extract_all: ["regexp_extract_all($1, $2, 1)", "regexp_extract_all($1, $2, $3)"],
  "regexp_like rlike regexp": `regexp_matches(${text}, $2)`,
  regexp_count: int("len(regexp_extract_all($1, $2))"),
  regexp_substr: "nullif(regexp_extract($1, $2), '')",
  "format_string printf": ({ args: [pattern = "", ...values], ...call }) => {
    const kinds =
      maybeLiteral({ ...call, args: [] }, 0)
        ?.replaceAll("%%", "")
        .match(/(?<=%[^a-z]*)[a-z]/gi) ?? [];
    return `printf(${[pattern, ...values.map((value, i) => (kinds[i] === "s" ? `coalesce(CAST(${value} AS VARCHAR), 'null')` : value))].join(", ")})`;
  },
  format_number: "format('{:,.' || $2 || 'f}', CAST($1 AS DOUBLE))",
  "char chr": `chr(${int("$1 % 256")})`,
  levenshtein: int("levenshtein($1, $2)"),
  mask: [masked("'X'", "'x'", "'n'"), masked("$2", "$3", "$4")],
  luhn_check:
    "CASE WHEN regexp_full_match($1, '[0-9]+') THEN list_sum(list_transform(string_split(reverse($1), ''), " +
    "lambda __x, __i: CASE WHEN __i % 2 = 1 THEN CAST(__x AS INTEGER) ELSE [0, 2, 4, 6, 8, 1, 3, 5, 7, 9][CAST(__x AS INTEGER) + 1] END" +
    ")) % 10 = 0 WHEN $1 IS NOT NULL THEN false END",

  "sha sha1": "sha1($1)",
  sha2: ({ args: [value = "", bits] }) => {
    if (bits !== "256" && bits !== "0") throw new AssayError("On DuckDB, sha2 takes only a length of 256.");
    return `sha256(${value})`;
  },
  "hash xxhash64": ({ name, args }) =>
    name === "hash"
      ? int(`CAST(hash(${args.join(", ")}) >> 32 AS BIGINT) - 2147483648`)
      : `CAST(CAST(hash(${args.join(", ")}) AS HUGEINT) - 9223372036854775808 AS BIGINT)`,
  base64: "to_base64(spark_bytes($1))",
  unbase64: "from_base64($1)",
  conv: "to_base(list_reduce(list_transform(string_split(upper($1), ''), lambda __x: instr('0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ', __x) - 1), lambda __a, __b: __a * $2 + __b), $3)",
  encode: (call) => utf8("encode", call),
  decode: (call) => utf8("decode", call),
  url_encode: "replace(url_encode($1), '%20', '+')",
  url_decode: "url_decode(replace($1, '+', ' '))",
};

function utf8(name: string, call: Call): string {
  if (call.args.length !== 2 || !/^utf-?8$/i.test(maybeLiteral(call, 1) ?? ""))
    throw new AssayError(`On DuckDB, ${name} takes a value and 'UTF-8'.`);
  return `${name}(${call.args[0] ?? ""})`;
}
