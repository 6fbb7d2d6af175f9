// Turns picked columns into a query that aggregates in the engine, and the Vega-Lite that draws its rows.
import { AssayError } from "../../lakehouse/error.js";
import { isFinite } from "./profile.js";
import { type Field, identifier } from "./selection.js";
import { AGGREGATES, type ChartChoice, TIME_UNITS } from "./view.js";

export interface ChartPlan {
  select: string[];
  where: string[];
  /** What follows the `WHERE` clause, without the limit. */
  rest: string[];
  limit: number;
  /** What the rows are when there are more than `limit`, such as "a random sample of". */
  whenCut: (total: string) => string;
  mark: Record<string, unknown>;
  encoding: Record<string, unknown>;
}

export interface ChartFields {
  x: Field;
  y?: Field;
  color?: Field;
}

const MAX_POINTS = 5000;
const MAX_BARS = 40;

/** Names the query's output columns: distinct, and free of the characters that Vega reads as a path. */
class Outputs {
  readonly select: string[] = [];
  private readonly taken = new Set<string>();

  add(expression: string, title: string, type: string) {
    let field = title.replace(/[.[\]\\'"]/g, "_");
    while (this.taken.has(field.toLowerCase())) field += "_";
    this.taken.add(field.toLowerCase());
    const alias = identifier(field);
    this.select.push(expression === alias ? alias : `${expression} AS ${alias}`);
    return { field, type, ...(field === title ? {} : { title }) };
  }

  color(field: Field | undefined) {
    return field ? { color: this.add(field.sql, field.name, "nominal") } : {};
  }

  /** Groups by the columns added so far. */
  groupBy(): string {
    return `GROUP BY ${this.select.map((_, i) => i + 1).join(", ")}`;
  }
}

export function planGroups(
  { kind, aggregate, timeUnit }: ChartChoice,
  { x, y, color }: ChartFields,
): ChartPlan {
  if (!AGGREGATES.includes(aggregate) || !TIME_UNITS.includes(timeUnit)) {
    throw new AssayError(`A chart cannot take the ${aggregate} by ${timeUnit}.`);
  }
  const outputs = new Outputs();
  const isCategory = x.kind !== "time" && x.kind !== "number";
  const key = x.kind === "time" ? `date_trunc('${timeUnit.toUpperCase()}', ${x.sql})` : x.sql;
  const category = outputs.add(key, x.name, axisType(x));
  const series = outputs.color(color);
  const groupBy = outputs.groupBy();
  const measure = y
    ? outputs.add(`${aggregate}(${checkNumber(y).sql})`, `${aggregate}_${y.name}`, "quantitative")
    : outputs.add("count(*)", "row_count", "quantitative");
  // Averages and extremes do not add up, so their series stand side by side.
  const stacks = !y || aggregate === "sum" || !color;
  const value = stacks ? measure : { ...measure, stack: null };
  const ranked = isCategory && kind === "bar";
  const offset = stacks || !ranked ? {} : { yOffset: { field: series.color?.field } };
  const limit = ranked && !color ? MAX_BARS : MAX_POINTS;
  return {
    select: outputs.select,
    where: isCategory ? [] : [isFinite(x)],
    rest: [groupBy, ranked ? `ORDER BY ${outputs.select.length} DESC, 1` : "ORDER BY 1"],
    limit,
    whenCut: (total) =>
      `The ${ranked ? "largest" : "first"} ${limit.toLocaleString("en-US")} of ${total} groups`,
    mark: { type: kind, tooltip: true, ...(stacks || ranked ? {} : { opacity: 0.6 }) },
    encoding: ranked
      ? { y: { ...category, sort: "-x" }, x: value, ...series, ...offset }
      : { x: { ...category, ...timeScale(x, kind === "bar" && timeUnit) }, y: value, ...series },
  };
}

export function planScatter({ x, y, color }: ChartFields): ChartPlan {
  if (!y) throw new AssayError("A scatter chart needs a column for its y axis.");
  const outputs = new Outputs();
  const encoding = {
    x: { ...outputs.add(x.sql, x.name, axisType(x)), ...timeScale(x, false) },
    y: outputs.add(checkNumber(y).sql, y.name, "quantitative"),
    ...outputs.color(color),
  };
  return {
    select: outputs.select,
    where: [isFinite(x), isFinite(y)],
    rest: ["ORDER BY rand()"],
    limit: MAX_POINTS,
    whenCut: (total) => `A random sample of ${MAX_POINTS.toLocaleString("en-US")} of ${total} rows`,
    mark: { type: "circle", tooltip: true, opacity: 0.6 },
    encoding,
  };
}

/** `span` is the column's largest value less its smallest. */
export function planHistogram({ x, color }: ChartFields, span: number): ChartPlan {
  const rough = (span || 1) / 40;
  const power = Math.floor(Math.log10(rough));
  const round =
    [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((size) => size >= rough) ?? rough;
  const step = x.type.endsWith("int") ? Math.max(1, round) : round;
  const outputs = new Outputs();
  const start = `floor(${x.sql} / ${step}) * ${step}`;
  const bins = {
    x: { ...outputs.add(start, x.name, "quantitative"), title: x.name, bin: { binned: true, step } },
    x2: { field: outputs.add(`${start} + ${step}`, "bin_end", "quantitative").field },
    ...outputs.color(color),
  };
  const groupBy = outputs.groupBy();
  const y = outputs.add("count(*)", "row_count", "quantitative");
  return {
    select: outputs.select,
    where: [isFinite(x)],
    rest: [groupBy, "ORDER BY 1"],
    limit: MAX_POINTS,
    whenCut: (total) => `The first ${MAX_POINTS.toLocaleString("en-US")} of ${total} groups`,
    mark: { type: "bar", tooltip: true },
    encoding: { ...bins, y },
  };
}

export function checkNumber(field: Field): Field {
  if (field.kind !== "number")
    throw new AssayError(`${field.name} is ${field.type}. Pick a column of numbers.`);
  return field;
}

function axisType({ kind }: Field): string {
  if (kind === "time") return "temporal";
  return kind === "number" ? "quantitative" : "nominal";
}

const barUnits = {
  hour: "yearmonthdatehours",
  day: "yearmonthdate",
  week: "",
  month: "yearmonth",
  year: "year",
};

/** Times are drawn in UTC, as tables show them. A bar is as wide as its unit. */
function timeScale({ kind, name }: Field, unit: ChartChoice["timeUnit"] | false) {
  if (kind !== "time") return {};
  return unit && barUnits[unit]
    ? { timeUnit: `utc${barUnits[unit]}`, title: name }
    : { scale: { type: "utc" } };
}
