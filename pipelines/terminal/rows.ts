import { countOf, formatCount } from "../../kernels/display/count.js";
import { toTextColumns, toTextRows } from "../../kernels/display/table.js";
import { formatTextTable } from "../../kernels/display/text-table.js";
import { formatLine } from "../../kernels/preview/delimited.js";
import { createRedact } from "../../kernels/secrets.js";
import { typeName } from "../../lakehouse/schema.js";
import { type Rows, toJson, toObjects } from "../../lakehouse/values.js";

/** A table must be held whole to be aligned. JSON and CSV stream, and have no limit. */
const MAX_TABLE_ROWS = 1000;

/** Prints a result on the standard output. */
export async function printRows(
  batches: AsyncIterable<Rows>,
  format: "table" | "json" | "csv",
): Promise<void> {
  const redact = createRedact();
  for await (const text of { table: toTable, json: toJsonArray, csv: toCsv }[format](batches)) {
    const error = await new Promise((resolve) => process.stdout.write(redact(text), resolve));
    if (error) return; // The reader has left.
  }
}

async function* toTable(batches: AsyncIterable<Rows>): AsyncIterable<string> {
  const shown: Rows = { columns: [], rows: [] };
  let total = 0;
  for await (const { columns, rows } of batches) {
    shown.columns = columns;
    shown.rows.push(...rows.slice(0, Math.max(0, MAX_TABLE_ROWS - total)));
    total += rows.length;
  }
  if (shown.columns.length === 0) return;
  yield `${formatTextTable(toTextColumns(shown), createRedact()(toTextRows(shown)))}\n`;
  if (total > MAX_TABLE_ROWS)
    yield `The first ${formatCount(MAX_TABLE_ROWS)} of ${countOf(total, "row")}. -o csv or -o json prints them all.\n`;
  else console.error(countOf(total, "row"));
}

async function* toJsonArray(batches: AsyncIterable<Rows>): AsyncIterable<string> {
  let before = "[\n";
  for await (const batch of batches) {
    if (batch.rows.length === 0) continue;
    yield (
      before +
      toObjects(batch, toJson)
        .map((row) => JSON.stringify(row))
        .join(",\n")
    );
    before = ",\n";
  }
  yield before === "[\n" ? "[]\n" : "\n]\n";
}

async function* toCsv(batches: AsyncIterable<Rows>): AsyncIterable<string> {
  let isFirst = true;
  for await (const batch of batches) {
    const names = batch.columns.map(({ name }) => name);
    const types = batch.columns.map(({ type }) => typeName(type));
    if (isFirst && names.length > 0) yield `${formatLine(names, [], ",")}\n`;
    isFirst = false;
    yield toTextRows(batch)
      .map((row) => `${formatLine(row, types, ",")}\n`)
      .join("");
  }
}
