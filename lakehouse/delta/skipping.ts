// Leaves out the files that a WHERE clause cannot match, by their partition values and statistics.
import { maybeNamed, sameName } from "../names.js";
import type { Column } from "../schema.js";
import { Cursor } from "../sql/cursor.js";
import type { Reference } from "../sql/references.js";
import { stringValue } from "../sql/tokenize.js";
import { maybeInside, maybeName, type Node, print, split } from "../sql/tree.js";
import type { Add } from "./actions.js";
import { physicalName } from "./protocol.js";
import type { Snapshot } from "./snapshot.js";
import { statisticsOf } from "./statistics.js";

/** Whether a file may hold a matching row. Whatever is not understood may. */
type Test = (file: Add) => boolean;

type Key = number | string;

/** Bounds that hold every value of a column in a file. */
interface Range {
  min?: Key;
  max?: Key;
  hasNulls: boolean;
  hasValues: boolean;
}

type Filtered = Pick<Reference, "filter" | "alias" | "alone" | "parts">;

export function skipFiles(snapshot: Snapshot, reference: Filtered): Add[] {
  const { files } = snapshot;
  return reference.filter && files.length > 1
    ? files.filter(compile(reference.filter, snapshot, reference))
    : files;
}

export function findFileTest(snapshot: Snapshot, reference: Filtered): Test {
  return compile(reference.filter ?? [], snapshot, reference);
}

function compile(nodes: Node[], snapshot: Snapshot, reference: Filtered): Test {
  const each = (parts: Node[][]) => parts.map((part) => compile(part, snapshot, reference));
  const alternatives = splitAt(nodes, "OR");
  if (alternatives.length > 1) {
    const tests = each(alternatives);
    return (file) => tests.some((test) => test(file));
  }
  const conditions = splitAt(nodes, "AND");
  if (conditions.length > 1) {
    const tests = each(conditions);
    return (file) => tests.every((test) => test(file));
  }
  const inside = nodes.length === 1 ? maybeInside(nodes[0]) : undefined;
  if (inside && !inside.some((node) => node.key === "SELECT" || node.key === "FROM"))
    return compile(inside, snapshot, reference);
  const cursor = new Cursor(nodes);
  const column = maybeColumn(cursor, snapshot, reference);
  const matches = column && maybeComparison(cursor, column, reference.alone);
  return matches ? (file) => matches(rangeOf(file, column, snapshot)) : () => true;
}

function splitAt(nodes: Node[], word: "AND" | "OR"): Node[][] {
  const cursor = new Cursor(nodes);
  const parts = [];
  do {
    const part = cursor.until(word);
    if (word === "AND" && part.some((node) => node.key === "BETWEEN") && !cursor.done)
      part.push(cursor.next(), ...cursor.until(word));
    parts.push(part);
  } while (cursor.take(word));
  return parts;
}

function maybeColumn(
  cursor: Cursor,
  { columns }: Snapshot,
  { alias, alone, parts }: Filtered,
): Column | undefined {
  if (
    maybeName(cursor.peek()) === undefined ||
    /^(NULL|TRUE|FALSE|CURRENT_.*)$/.test(cursor.peek()?.key ?? "")
  )
    return undefined;
  const first = cursor.name();
  if (!cursor.take(".")) return alone ? maybeNamed(columns, first) : undefined;
  const name = maybeName(cursor.next());
  return name !== undefined && sameName(first, alias ?? parts.at(-1) ?? "")
    ? maybeNamed(columns, name)
    : undefined;
}

function maybeComparison(
  cursor: Cursor,
  column: Column,
  alone: boolean,
): ((range: Range) => boolean) | undefined {
  const rest = () => cursor.nodes.slice(cursor.position);
  // An outer join makes nulls of its own, so leaving a file out could add rows.
  if (cursor.take("IS NULL")) return cursor.done && alone ? (range) => range.hasNulls : undefined;
  if (cursor.take("IS NOT NULL")) return cursor.done ? (range) => range.hasValues : undefined;
  const operator = cursor.done ? "" : cursor.next().key;
  let operands = [rest()];
  if (operator === "IN") operands = rest().length === 1 ? split(maybeInside(cursor.peek()) ?? []) : [];
  if (operator === "BETWEEN") operands = split(rest(), "AND");
  const keys = operands.flatMap((nodes) => maybeKey(maybeLiteral(nodes, column), column) ?? []);
  const [first, second] = keys;
  if (first === undefined || keys.length < operands.length) return undefined;
  // Strict comparisons are loosened, because a long or a decimal is rounded on its way to a double.
  const overlaps = (low: Key | undefined, high: Key | undefined) => (range: Range) =>
    range.hasValues && !isBefore(range.max, low) && !isBefore(high, range.min);
  if (["=", "==", "IN"].includes(operator)) return (range) => keys.some((key) => overlaps(key, key)(range));
  if (operator === "BETWEEN") return overlaps(first, second);
  if (operator === "<" || operator === "<=") return overlaps(undefined, first);
  return operator === ">" || operator === ">=" ? overlaps(first, undefined) : undefined;
}

function isBefore(a: Key | undefined, b: Key | undefined): boolean {
  if (typeof a === "string" && typeof b === "string")
    return Buffer.compare(Buffer.from(a), Buffer.from(b)) < 0;
  return a !== undefined && b !== undefined && a < b;
}

/** A literal's text, if comparing it with the column compares in the column's own type. */
function maybeLiteral(nodes: Node[], { type }: Column): string | undefined {
  const last = nodes.at(-1);
  if (last?.kind === "string") {
    const prefix = nodes.length === 2 ? nodes[0]?.key : undefined;
    const isPlain =
      nodes.length === 1 ||
      (prefix === "DATE" && type === "date") ||
      (prefix === "TIMESTAMP" && type === "timestamp");
    return isPlain && ["string", "date", "timestamp", "timestamp_ntz"].includes(type as string)
      ? stringValue(last.text)
      : undefined;
  }
  const text = print(nodes).toLowerCase();
  if (type === "boolean") return text;
  return type !== "string" && /^-?\d+(\.\d+)?$/.test(text) ? text : undefined;
}

function maybeKey(value: unknown, { type }: Column): Key | undefined {
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean") return undefined;
  const text = String(value);
  if (type === "string") return text;
  if (type === "boolean") return { false: 0, true: 1 }[text];
  let key = NaN;
  if (type === "date") key = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  else if (type === "timestamp" || type === "timestamp_ntz") {
    const [, day, time = "00:00:00", zone = "Z"] =
      /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
    if (day && (type === "timestamp" || zone === "Z")) key = Date.parse(`${day}T${time}${zone}`);
  } else if (typeof type === "string" && /^(byte|short|integer|long|double|decimal)/.test(type))
    key = Number(text);
  return Number.isFinite(key) ? key : undefined;
}

function rangeOf(file: Add, column: Column, { metadata }: Snapshot): Range {
  const name = physicalName(column, metadata);
  if (metadata.partitionColumns.some((each) => sameName(each, column.name))) {
    const value = file.partitionValues[name];
    const key = maybeKey(value, column);
    return { min: key, max: key, hasNulls: !value, hasValues: !!value };
  }
  const { numRecords, minValues, maxValues, nullCount } = statisticsOf(file);
  const nulls = nullCount?.[name];
  let max = maybeKey(maxValues?.[name], column);
  // Writers cut long strings and microseconds short, and some leave NaN, the greatest double, out.
  if (typeof max === "string") max += "\u{10ffff}";
  else if (column.type === "double") max = undefined;
  else if (max !== undefined && (column.type === "timestamp" || column.type === "timestamp_ntz")) max += 1;
  const hasValues = nulls === undefined || nulls !== numRecords;
  return { min: maybeKey(minValues?.[name], column), max, hasNulls: nulls !== 0, hasValues };
}
