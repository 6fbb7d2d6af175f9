import type { DataType } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { toJson, toObjects, type Value } from "../../lakehouse/values.js";
import { type ChartPlan, checkNumber, planGroups, planHistogram, planScatter } from "./chart-plan.js";
import { isFinite, magnitude } from "./profile.js";
import type { Selection } from "./selection.js";
import type { Chart, ChartChoice } from "./view.js";

/** Draws picked columns of the whole result. A chart that leaves rows out says so in its title. */
export async function makeChart(session: Session, selection: Selection, choice: ChartChoice): Promise<Chart> {
  const plan = await planChart(session, selection, choice);
  const toQuery = (source?: string) =>
    [`SELECT ${plan.select.join(", ")}`, selection.from(plan.where, source), ...plan.rest].join("\n");
  const counted = await session.query(`SELECT count(*) FROM (${toQuery()}) AS drawn`);
  const total = Number(counted.rows[0]?.[0]);
  const limit = total > plan.limit ? `\nLIMIT ${plan.limit}` : "";
  const values = toObjects(await session.query(toQuery() + limit), toChartValue);
  const title = limit ? { title: plan.whenCut(total.toLocaleString("en-US")) } : {};
  const spec = { ...title, mark: plan.mark, encoding: plan.encoding };
  return {
    spec: { ...spec, data: { values } },
    code: toCell(toQuery(selection.result.source) + limit, spec),
  };
}

async function planChart(session: Session, selection: Selection, choice: ChartChoice): Promise<ChartPlan> {
  const maybeField = (position?: number) => (position === undefined ? undefined : selection.field(position));
  const fields = { x: selection.field(choice.x), y: maybeField(choice.y), color: maybeField(choice.color) };
  if (choice.kind === "scatter") return planScatter(fields);
  if (choice.kind !== "histogram") return planGroups(choice, fields);
  const x = magnitude(checkNumber(fields.x));
  const { rows } = await session.query(
    `SELECT max(${x}) - min(${x}) ${selection.from([isFinite(fields.x)])}`,
  );
  return planHistogram(fields, Number(rows[0]?.[0]));
}

/** A browser would read a zoneless time in the reader's own zone. */
function toChartValue(value: Value, type: DataType) {
  return type === "timestamp_ntz" && typeof value === "string" ? `${value}Z` : toJson(value, type);
}

function toCell(query: string, spec: object): string {
  // A template cannot hold a backtick or `${`, and quoting is only dropped where it changes nothing.
  const bare = query.replace(/'(?:\\.|[^'\\])*'|`([a-z_]\w*)`(?!`)/gi, (whole, name?: string) =>
    name === undefined || RESERVED.test(name) ? whole : name,
  );
  const frame = /`|\$\{/.test(bare)
    ? `sql\`\${sql.raw(${JSON.stringify(query)})}\``
    : `sql\`\n${indent(bare)}\n  \``;
  const fields = Object.entries(spec).map(
    ([key, value]) => `    ${key}: ${toLiteral(value, key === "encoding")},`,
  );
  return `display.chart(\n  ${frame},\n  {\n${fields.join("\n")}\n  },\n);`;
}

/** Words that either engine may refuse as a bare column name. */
const RESERVED = new RegExp(
  `^(${`all analyse analyze and anti any array as asc asof asymmetric at authorization between binary both by case cast
  check collate collation column columns concurrently constraint create cross current_\\w+ default deferrable desc
  describe distinct do else end except false fetch for foreign freeze from full glob grant group having ilike in
  initially inner intersect interval into is isnull join lambda lateral leading left like limit minus natural not
  notnull null offset on only or order outer overlaps pivot\\w* placing positional primary qualify references
  returning right select semi session_user show similar some summarize symmetric table tablesample then to trailing
  true try_cast union unique unpack unpivot user using variadic verbose when where window with`
    .split(/\s+/)
    .join("|")})$`,
  "i",
);

/** A line break inside a string is part of its value, so a query that has one is left as it is. */
function indent(query: string): string {
  const strings = query.match(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/g) ?? [];
  return strings.some((text) => text.includes("\n")) ? query : query.replace(/^/gm, "    ");
}

function toLiteral(value: unknown, oneFieldALine = false): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).map(([key, inner]) => `${key}: ${toLiteral(inner)}`);
  return oneFieldALine
    ? `{\n${fields.map((field) => `      ${field},\n`).join("")}    }`
    : `{ ${fields.join(", ")} }`;
}
