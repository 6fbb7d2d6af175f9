import { AssayError } from "../../lakehouse/error.js";
import { maybeNamed } from "../../lakehouse/names.js";
import { type Column, column, isNumeric, typeName } from "../../lakehouse/schema.js";
import type { Session } from "../../lakehouse/session.js";
import { quoteIdentifier } from "../../lakehouse/sql/quote.js";
import type { Value } from "../../lakehouse/values.js";
import type { Control } from "../../ml/control.js";
import { type Model, score } from "../../ml/model.js";
import type { Feature } from "../../ml/preprocess.js";
import { toInputs } from "../../ml/records.js";
import { findColumn } from "./load.js";

/** Rows held in memory at once. */
const BATCH_ROWS = 100_000;

const ADDED = [column("score", "double"), column("prediction", "boolean")];

/** Streams a query through a model and hands the result back to the engine. Returns a query over that result. */
export async function scoreQuery(
  session: Session,
  query: string,
  model: Model,
  keep: readonly string[] | undefined,
  control: Control,
): Promise<string> {
  const available = await session.describe(query);
  const kept = keep?.map((name) => findColumn(available, name)) ?? available;
  const clash = ADDED.find(({ name }) => maybeNamed(kept, name));
  if (clash)
    throw new AssayError(
      `Scoring adds the column "${clash.name}", which the frame has already. Rename it, or leave it out of \`keep\`.`,
    );
  const selected = [
    ...kept.map(({ name }) => quoteIdentifier(name)),
    ...model.features.map(
      (feature, i) => `${selectFeature(feature, findColumn(available, feature.name))} AS __feature_${i}`,
    ),
  ];

  // The first part gives no rows. It ties the kept columns to their source, so that their lineage and tags go on.
  const names = [
    ...selected.slice(0, kept.length),
    "CAST(NULL AS DOUBLE) AS score",
    "CAST(NULL AS BOOLEAN) AS prediction",
  ];
  const parts = [`SELECT ${names.join(", ")} FROM (\n${query}\n) AS source WHERE false`];
  async function flush(rows: Value[][]): Promise<void> {
    const inputs = toInputs(
      model.features,
      rows.length,
      (row, feature) => rows[row]?.[kept.length + feature],
    );
    const scores = await score(model, inputs, control);
    scores.forEach((chance, row) =>
      rows[row]?.splice(kept.length, Infinity, chance, chance >= model.threshold),
    );
    parts.push(`SELECT * FROM (${await session.values({ columns: [...kept, ...ADDED], rows })}) AS scored`);
  }
  let waiting: Value[][] = [];
  for await (const { rows } of session.stream(
    `SELECT ${selected.join(", ")} FROM (\n${query}\n) AS source`,
  )) {
    for (const row of rows) waiting.push(row);
    if (waiting.length < BATCH_ROWS) continue;
    await flush(waiting);
    waiting = [];
  }
  if (waiting.length > 0) await flush(waiting);
  return parts.join("\nUNION ALL ");
}

function selectFeature({ kind }: Feature, { name, type }: Column): string {
  const fits =
    type === "void" || (kind === "category" ? type === "string" : type === "boolean" || isNumeric(type));
  if (!fits) {
    throw new AssayError(
      `The model learnt "${name}" as ${kind === "number" ? "a number" : "text"}, and this frame has it as ${typeName(type)}. Cast it.`,
    );
  }
  return kind === "number" ? `CAST(${quoteIdentifier(name)} AS DOUBLE)` : quoteIdentifier(name);
}
