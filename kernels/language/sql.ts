// Table and column names for SQL that is being typed, and so need not parse.
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";

export interface KnownTable {
  /** `catalog.schema.table`, or the one name of a temporary view. */
  name: string;
  columns: { name: string; type: string }[];
}

export interface SqlCompletion {
  label: string;
  kind: "table" | "column" | "schema";
  detail: string;
  insertText: string;
}

const NAME = /(?:`[^`]*`|[\p{L}\d_]+)/u.source;
const PATH = `${NAME}(?:\\.${NAME})*`;
const TABLE_KEYWORD = "\\b(?:from|join|into|update|table|using|describe|history|optimize|vacuum)\\s+";
const ALIAS = `(?:\\s+(?:as\\s+)?(?!(?:join|using|from)\\b)(${NAME}))?`;

const split = (path: string) =>
  (path.match(new RegExp(NAME, "gu")) ?? []).map((part) => part.replaceAll("`", "").toLowerCase());
const quote = (name: string) => (/^[a-z_]\w*$/i.test(name) ? name : quoteIdentifier(name));

/** `defaults` are the catalog and schema of an unqualified name. */
export function completeSql(
  text: string,
  offset: number,
  tables: KnownTable[],
  defaults: [string, string],
): SqlCompletion[] {
  const code = text.replace(/'(?:\\.|[^'\\])*'|--.*/g, (skipped) => "'".padEnd(skipped.length, "'"));
  const before = code.slice(0, offset);
  if (before.endsWith("'")) return [];
  const [typed = "", qualifier = ""] =
    new RegExp(`(?:(${PATH})\\.)?[\\p{L}\\d_]*$`, "u").exec(before.slice(-300)) ?? [];
  const path = split(qualifier);
  const wantsTable = new RegExp(`${TABLE_KEYWORD}$`, "i").test(before.slice(0, before.length - typed.length));
  if (wantsTable)
    return path.length === 0 ? listTables(tables, defaults) : listChildren(tables, path, defaults);

  const statement = before.slice(before.lastIndexOf(";") + 1) + (code.slice(offset).split(";")[0] ?? "");
  const mentioned = [
    ...statement.matchAll(new RegExp(`(?:${TABLE_KEYWORD}|,\\s*(?=${PATH}))(${PATH})${ALIAS}`, "giu")),
  ];
  const columns = mentioned.flatMap(([, name = "", alias = ""]) => {
    const table = maybeTable(name, tables, defaults);
    const names = [split(alias)[0], split(name).at(-1)];
    if (!table || (path.length > 0 && !names.includes(path.at(-1)))) return [];
    return table.columns.map(({ name, type }) => toCompletion("column", [name], `${type}, in ${table.name}`));
  });
  return distinct(columns);
}

function maybeTable(name: string, tables: KnownTable[], defaults: [string, string]): KnownTable | undefined {
  const parts = split(name);
  const spellings = [
    parts.join("."),
    [...defaults.slice(0, 3 - parts.length), ...parts].join(".").toLowerCase(),
  ];
  return spellings.map((full) => tables.find((table) => table.name.toLowerCase() === full)).find(Boolean);
}

/** Each table by the shortest name that reaches it. */
function listTables(tables: KnownTable[], defaults: [string, string]): SqlCompletion[] {
  return tables.map(({ name }) => {
    const parts = name.split(".");
    const shared = parts.length < 3 ? 0 : parts.findIndex((part, i) => part !== defaults[i]?.toLowerCase());
    return toCompletion("table", parts.slice(shared), name);
  });
}

function listChildren(tables: KnownTable[], path: string[], [catalog]: [string, string]): SqlCompletion[] {
  const children = [path, [catalog.toLowerCase(), ...path]].flatMap((parent) =>
    tables.flatMap(({ name }) => {
      const parts = name.split(".");
      const child = parts[parent.length];
      if (child === undefined || !parent.every((part, i) => part === parts[i])) return [];
      return [toCompletion(parent.length === 2 ? "table" : "schema", [child], [...parent, child].join("."))];
    }),
  );
  return distinct(children);
}

function toCompletion(kind: SqlCompletion["kind"], parts: string[], detail: string): SqlCompletion {
  return { label: parts.join("."), kind, detail, insertText: parts.map(quote).join(".") };
}

function distinct(items: SqlCompletion[]): SqlCompletion[] {
  return items.filter((item, i) => items.findIndex(({ label }) => label === item.label) === i);
}

/** The SQL of the sql`…` template that TypeScript has open at the offset. An interpolated value reads as spaces. */
export function maybeSqlTemplate(
  source: string,
  offset: number,
): { text: string; offset: number } | undefined {
  const template = /\bsql(?:\.fragment)?`((?:\\[^]|\$\{[^}]*\}|[^`\\])*)/dg;
  for (const { 1: body = "", indices } of source.matchAll(template)) {
    const at = offset - (indices?.[1]?.[0] ?? 0);
    if (at < 0 || at > body.length) continue;
    if (/\$\{[^}]*$/.test(body.slice(0, at))) return undefined;
    return { text: body.replace(/\$\{[^}]*\}/g, (value) => " ".repeat(value.length)), offset: at };
  }
  return undefined;
}
