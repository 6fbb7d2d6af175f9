// One operand: a literal, a name, a call or a bracket, with whatever subscripts, fields and casts follow it.
import { Cursor } from "../../sql/cursor.js";
import { intervalUnit } from "../../sql/select.js";
import { stringValue } from "../../sql/tokenize.js";
import { keySet, maybeName, type Node } from "../../sql/tree.js";
import { readType } from "../../sql/types.js";
import { nativeIdentifier, nativeString } from "../quote.js";
import { readCall } from "./call.js";
import { cast } from "./cast.js";
import { isOperand, type Part } from "./operators.js";
import type { Bridge } from "./translate.js";

const keywords = keySet(`
  SELECT FROM WHERE HAVING QUALIFY LIMIT BY AS ON USING JOIN UNION INTERSECT EXCEPT MINUS ALL DISTINCT WITH RECURSIVE
  AND OR NOT IS IN LIKE ILIKE RLIKE REGEXP BETWEEN ESCAPE DIV WHEN THEN ELSE LATERAL FOR PIVOT UNPIVOT`);
/** Words that DuckDB reserves and that are only ever names in a Spark query. */
const reserved = keySet(`
  ANALYSE ANALYZE ASOF ASYMMETRIC AT AUTHORIZATION BINARY CHECK COLLATION COLUMN COLUMNS CONCURRENTLY CONSTRAINT CREATE
  DEFAULT DEFERRABLE DESCRIBE DO FETCH FOREIGN FREEZE GENERATED GLOB INITIALLY INTO ISNULL LAMBDA NOTNULL ONLY OVERLAPS
  PLACING POSITIONAL PRIMARY REFERENCES RETURNING SHOW SIMILAR SUMMARIZE SYMMETRIC TABLE TO UNIQUE UNPACK VARIADIC VERBOSE`);
const suffixTypes: Record<string, string> = {
  l: "BIGINT",
  s: "SMALLINT",
  y: "TINYINT",
  d: "DOUBLE",
  f: "FLOAT",
};

export function maybeOperand(cursor: Cursor, bridge: Bridge, previous: Part | undefined): Part | undefined {
  const node = cursor.peek();
  if (!node || node.kind === "symbol") return undefined;
  const name = maybeName(node);
  // An alias may have a list of columns, which is no call.
  if (name !== undefined && previous?.key === "AS" && !/^(SELECT|MATERIALIZED|NOT)$/.test(node.key))
    return { text: nativeIdentifier(cursor.name()) };
  if (
    keywords.has(node.key) &&
    (isOperand(previous) || !/^(I?LIKE|RLIKE|REGEXP)$/.test(node.key) || previous?.key === "NOT")
  )
    return undefined;
  if (/^(ANY|SOME)$/.test(node.key) && previous?.key !== undefined && /^(I?LIKE|[=<>!]+)$/.test(previous.key))
    return undefined;
  const interval = maybeInterval(cursor, bridge);
  if (interval) return interval;
  if (
    node.kind === "group" &&
    /^(ANY|SOME|ALL)$/.test(previous?.key ?? "") &&
    /^I?LIKE$/.test(cursor.peek(-2)?.key ?? "")
  )
    return { text: `[${bridge.translate(cursor.group())}]` };
  let text = readPrimary(cursor, bridge, isOperand(previous));
  for (let next = cursor.peek(); next; next = cursor.peek()) {
    if (cursor.take("::")) text = cast(text, readType(cursor));
    else if (cursor.take(".")) text += `.${cursor.take("*") ? "*" : nativeIdentifier(cursor.name())}`;
    else if (next.kind === "group" && next.key === "[") text = subscript(text, next.children, bridge, cursor);
    else break;
  }
  return { text };
}

function subscript(text: string, index: Node[], bridge: Bridge, cursor: Cursor): string {
  cursor.next();
  const native = bridge.translate(index);
  return index.length === 1 && index[0]?.kind === "string"
    ? `(${text})[${native}]`
    : `(spark_item(${text}, ${native}))`;
}

function readPrimary(cursor: Cursor, bridge: Bridge, followsOperand: boolean): string {
  const node = cursor.next();
  if (node.kind === "group")
    return node.key + bridge.translate(node.children) + { "(": ")", "[": "]", "{": "}" }[node.key];
  if (node.kind === "number") return number(node.text);
  if (node.kind === "string") {
    let text = stringValue(node.text);
    while (cursor.peek()?.kind === "string") text += cursor.string();
    return nativeString(text);
  }
  if (node.kind === "identifier") return nativeIdentifier(maybeName(node) ?? "");
  if (node.key === "CASE") return readCase(cursor, bridge);
  if (cursor.peek()?.kind === "string") {
    if (node.key === "X") return `unhex(${nativeString(cursor.string())})`;
    if (/^(DATE|TIMESTAMP(_[NL]TZ)?)$/.test(node.key))
      return cast(nativeString(cursor.string()), readType(new Cursor([node])));
  }
  const relation = bridge.relations.get(node.text);
  if (relation !== undefined && cursor.take("(")) return `(${relation})`;
  if (cursor.sees("(") && !followsOperand && !namesColumns(cursor)) {
    const call = readCall(node.text, cursor, bridge);
    return cursor.sees(".") ? `(${call})` : call;
  }
  if (node.key === "CURRENT_TIMESTAMP") return "make_timestamp(epoch_us(now()))";
  const isName =
    !followsOperand &&
    /^(ASC|DESC|END|ORDER|GROUP)$/.test(node.key) &&
    !cursor.sees("BY") &&
    cursor.peek(-2)?.key !== "ALL";
  return isName || reserved.has(node.key) || /^\d/.test(node.text) ? nativeIdentifier(node.text) : node.text;
}

function readCase(cursor: Cursor, bridge: Bridge): string {
  const body = cursor.until("END");
  cursor.expect("END");
  return `CASE ${bridge.translate(body)} END`;
}

function number(text: string): string {
  const type = suffixTypes[text.slice(-1).toLowerCase()];
  if (/bd$/i.test(text))
    return text.includes(".")
      ? text.slice(0, -2)
      : `CAST(${text.slice(0, -2)} AS DECIMAL(${text.length - 2}, 0))`;
  return type ? `CAST('${text.slice(0, -1)}' AS ${type})` : text;
}

/** Reads `INTERVAL 1 DAY 2 HOURS`, `INTERVAL '1' DAY`, `INTERVAL '1 day'` and `INTERVAL '1 02:03' DAY TO MINUTE`. */
function maybeInterval(cursor: Cursor, bridge: Bridge): Part | undefined {
  const startsAmount = (ahead: number) => {
    const node = cursor.peek(/^[-+]$/.test(cursor.peek(ahead)?.key ?? "") ? ahead + 1 : ahead);
    return node?.kind === "number" || node?.kind === "string";
  };
  if (!cursor.sees("INTERVAL") || !startsAmount(1)) return undefined;
  cursor.next();
  const isUnit = (ahead: number) => intervalUnit.test(cursor.peek(ahead)?.key ?? "");
  let text = "";
  do {
    const sign = cursor.take("-") ? "-" : "";
    cursor.take("+");
    const amount = cursor.maybeString() ?? bridge.translate([cursor.next()]);
    const unit = isUnit(0) ? cursor.next().key : "";
    if (!cursor.take("TO")) text += ` ${sign}${amount} ${unit}`;
    else text += spellRange(sign + amount, unit, cursor.next().key);
  } while (startsAmount(0) && (isUnit(1) || (cursor.sees("-") && isUnit(2))));
  return {
    text: `CAST(${nativeString(text.trim())} AS INTERVAL)`,
    isCalendarInterval: !/hour|minute|second/i.test(text),
  };
}

function spellRange(value: string, from: string, to: string): string {
  const units = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
  const sign = value.startsWith("-") ? "-" : "";
  const amounts = value.match(/[\d.]+/g) ?? [];
  return units
    .slice(units.indexOf(from), units.indexOf(to) + 1)
    .map((unit, i) => ` ${sign}${amounts[i] ?? 0} ${unit}`)
    .join("");
}

/** Whether the bracket is the column list of `WITH name(a, b) AS (…)`. */
function namesColumns(cursor: Cursor): boolean {
  return cursor.sees("( AS (");
}
