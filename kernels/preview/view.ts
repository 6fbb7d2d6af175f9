// How a displayed result is being looked at. Plain data, shared with the table that draws it.
import type { TablePreview } from "../protocol.js";

export interface TableView {
  sort?: { column: number; descending: boolean };
  /** A row must pass all of them. */
  filters?: Filter[];
  /** Text that some column must contain, in any case. */
  search?: string;
}

export interface Target {
  resultId: string;
  view: TableView;
}

/** Calls that act on the whole of a displayed result, of which a client holds only a page. */
export interface PreviewRequests {
  hasResult: { params: { resultId: string }; result: boolean };
  /** The same rows as a new result, with personal data unmasked. */
  reveal: { params: { resultId: string }; result: TablePreview };
  page: { params: Target & { offset: number; limit: number }; result: Page };
  profile: { params: Target & { column: number }; result: ColumnProfile };
  /** `frame` is TypeScript that gives the result. Without it, the chart's code repeats the query. */
  chart: { params: Target & { choice: ChartChoice; frame?: string }; result: Chart };
  /** Gives the number of rows written. */
  exportCsv: { params: Target & { path: string }; result: number };
}

export const COMPARISONS = ["=", "!=", ">", ">=", "<", "<="] as const;
export const NULL_TESTS = ["is null", "is not null"] as const;
export const OPERATORS = ["contains", ...COMPARISONS, ...NULL_TESTS] as const;

export interface Filter {
  /** A position, because a result may have two columns of one name. */
  column: number;
  operator: (typeof OPERATORS)[number];
  value: string;
}

export interface Page {
  rows: (string | null)[][];
  /** Rows that pass the view's filters. */
  totalRows: number;
}

export interface ColumnProfile {
  rows: number;
  nulls: number;
  /** Counts in bins of equal width, from `min` to `max`. */
  histogram?: { min: string; max: string; counts: number[] };
  top?: { distinct: number; values: { value: string; count: number }[] };
}

export const CHART_KINDS = ["bar", "line", "area", "scatter", "histogram"] as const;
export const AGGREGATES = ["sum", "avg", "min", "max"] as const;
export const TIME_UNITS = ["hour", "day", "week", "month", "year"] as const;

export interface ChartChoice {
  kind: (typeof CHART_KINDS)[number];
  x: number;
  /** Without it, rows are counted. */
  y?: number;
  aggregate: (typeof AGGREGATES)[number];
  color?: number;
  /** What a date or timestamp on the x axis is rounded down to. */
  timeUnit: (typeof TIME_UNITS)[number];
}

export interface Chart {
  /** Vega-Lite, with its data. */
  spec: Record<string, unknown>;
  /** A cell that draws the same chart. */
  code: string;
}

export type ValueKind = "number" | "time" | "boolean" | "text" | "nested";

/** What can be done with a column, from its Spark SQL type name. */
export function kindOf(type: string): ValueKind {
  if (/^(tinyint|smallint|int|bigint|float|double|decimal\(.*)$/.test(type)) return "number";
  if (/^(date|timestamp|timestamp_ntz)$/.test(type)) return "time";
  if (type === "boolean") return "boolean";
  return type === "string" ? "text" : "nested";
}
