import { type Column, isNumeric } from "../schema.js";
import type { Add } from "./actions.js";

export interface Statistics {
  numRecords?: number;
  minValues?: Record<string, unknown> | null;
  maxValues?: Record<string, unknown> | null;
  nullCount?: Record<string, unknown> | null;
}

const parsed = new WeakMap<Add, Statistics>();

/** Statistics are optional, so those that cannot be read count as absent. */
export function statisticsOf(file: Add): Statistics {
  let statistics = parsed.get(file);
  if (!statistics) {
    try {
      statistics = { ...(JSON.parse(file.stats ?? "{}") as Statistics) };
    } catch {
      statistics = {};
    }
    if (typeof statistics.numRecords !== "number") delete statistics.numRecords;
    parsed.set(file, statistics);
  }
  return statistics;
}

/** What a Parquet writer says of one column in one file, as text. */
export interface ColumnSummary {
  column: Column;
  min?: string;
  max?: string;
  nulls?: string;
}

/** Delta's default for `delta.dataSkippingNumIndexedCols`. */
const INDEXED_COLUMNS = 32;
const MAX_STRING_LENGTH = 64;

/** The JSON is put together as text, because longs and decimals have more digits than a JavaScript number. */
export function formatStatistics(rows: number, summaries: ColumnSummary[]): string {
  const indexed = summaries.filter(({ column }) => typeof column.type === "string").slice(0, INDEXED_COLUMNS);
  const object = (valueOf: (summary: ColumnSummary) => string | undefined) => {
    const entries = indexed.flatMap((summary) => {
      const value = valueOf(summary);
      return value === undefined ? [] : [`${JSON.stringify(summary.column.name)}:${value}`];
    });
    return `{${entries.join()}}`;
  };
  const min = object(({ column, min }) => maybeBound(column, min, "min"));
  const max = object(({ column, max }) => maybeBound(column, max, "max"));
  return `{"numRecords":${rows},"minValues":${min},"maxValues":${max},"nullCount":${object(({ nulls }) => nulls)}}`;
}

function maybeBound({ type }: Column, text: string | undefined, side: "min" | "max"): string | undefined {
  if (text === undefined) return undefined;
  if (isNumeric(type))
    return /^-?\d*\.?\d+(e[+-]?\d+)?$/.test(text) ? text.replace(/^(-?)\./, "$10.") : undefined;
  if (type === "boolean") return String(text === "1" || text === "true");
  if (type === "date") return /^\d{4}-\d\d-\d\d$/.test(text) ? `"${text}"` : undefined;
  if (type === "string") {
    const characters = Array.from(text);
    if (characters.length <= MAX_STRING_LENGTH) return JSON.stringify(text);
    const prefix = characters.slice(0, MAX_STRING_LENGTH).join("");
    if (side === "min") return JSON.stringify(prefix);
    return characters[MAX_STRING_LENGTH] === "\u{10ffff}" ? undefined : JSON.stringify(`${prefix}\u{10ffff}`);
  }
  if (type !== "timestamp" && type !== "timestamp_ntz") return undefined;
  const [, day, time, fraction = ""] = /^(\d{4}-\d\d-\d\d) ([\d:]{8})(?:\.(\d+))?(?:\+00)?$/.exec(text) ?? [];
  if (!day || !time) return undefined;
  // The protocol keeps milliseconds. Rounding outwards is safe for readers that allow for that and those that don't.
  const roundsUp = side === "max" && /[1-9]/.test(fraction.slice(3));
  const millis = Date.parse(`${day}T${time}.${fraction.padEnd(3, "0").slice(0, 3)}Z`) + (roundsUp ? 1 : 0);
  const iso = new Date(millis).toISOString();
  if (iso.startsWith("+")) return undefined;
  return `"${type === "timestamp" ? iso : iso.slice(0, -1)}"`;
}
