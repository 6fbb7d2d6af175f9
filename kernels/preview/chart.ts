import type { DataType } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { toJson, toObjects, type Value } from "../../lakehouse/values.js";
import { FRAME, toCell } from "./chart-code.js";
import { type ChartPlan, checkNumber, planGroups, planHistogram, planScatter } from "./chart-plan.js";
import { isFinite, magnitude } from "./profile.js";
import type { Selection } from "./selection.js";
import type { Chart, ChartChoice } from "./view.js";

/** Draws picked columns of the whole result. A chart that leaves rows out says so in its title. */
export async function makeChart(
  session: Session,
  selection: Selection,
  choice: ChartChoice,
  frame?: string,
): Promise<Chart> {
  const plan = await planChart(session, selection, choice);
  const toQuery = (relation?: string) =>
    [`SELECT ${plan.select.join(", ")}`, selection.from(plan.where, relation), ...plan.rest].join("\n");
  const counted = await session.query(`SELECT count(*) FROM (${toQuery()}) AS drawn`);
  const total = Number(counted.rows[0]?.[0]);
  const limit = total > plan.limit ? `\nLIMIT ${plan.limit}` : "";
  const values = toObjects(await session.query(toQuery() + limit), toChartValue);
  const title = limit ? { title: plan.whenCut(total.toLocaleString("en-US")) } : {};
  const spec = { ...title, mark: plan.mark, encoding: plan.encoding };
  const relation = frame === undefined ? `(\n${selection.result.source}\n)` : FRAME;
  return { spec: { ...spec, data: { values } }, code: toCell(toQuery(relation) + limit, frame ?? "", spec) };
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
