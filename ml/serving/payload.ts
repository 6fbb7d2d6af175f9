// The request bodies that MLflow's scoring server takes:
// https://mlflow.org/docs/latest/ml/deployment/deploy-model-locally/
import { csvParseRows } from "d3-dsv";
import * as z from "zod";
import { AssayError, messageOf } from "../../lakehouse/error.js";
import { parseGiven } from "../settings.js";

export interface Payload {
  records: object[];
  /** How many reasons to give for each prediction. */
  reasons: number;
}

const FORMS = ["dataframe_records", "dataframe_split", "instances", "inputs"] as const;

const envelope = z.strictObject({
  dataframe_records: z.array(z.unknown()).optional(),
  dataframe_split: z
    .object({ columns: z.array(z.string()).optional(), data: z.array(z.unknown()) })
    .optional(),
  instances: z.array(z.unknown()).optional(),
  inputs: z
    .union([z.array(z.unknown()), z.record(z.string(), z.unknown())], "expected a list or an object")
    .optional(),
  params: z.strictObject({ reasons: z.int().min(0).optional() }).optional(),
});

/** A row that is a list, with no column names given, holds the model's `features` in order. */
export function parseJsonPayload(text: string, features: string[]): Payload {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch (cause) {
    throw new AssayError(`The body is not JSON: ${messageOf(cause)}`, { cause });
  }
  const given = parseGiven(envelope, body, `The body must be an object with one of ${FORMS.join(", ")}`);
  if (FORMS.filter((form) => given[form]).length !== 1)
    throw new AssayError(`The body must have exactly one of ${FORMS.join(", ")}.`);
  const { dataframe_records, dataframe_split, instances, inputs, params } = given;
  const rows = dataframe_records ?? dataframe_split?.data ?? instances ?? inputs ?? [];
  const records = Array.isArray(rows)
    ? toRecords(rows, dataframe_split?.columns ?? features)
    : fromColumns(rows, features);
  return { records, reasons: params?.reasons ?? 0 };
}

/** The first line names the columns, and an empty field is null. */
export function parseCsvPayload(text: string): Payload {
  const [header, ...rows] = csvParseRows(text.replace(/[\r\n]+$/, ""));
  if (!header) throw new AssayError("The body is empty.");
  return {
    records: toRecords(
      rows.map((row) => row.map((field) => field || null)),
      header,
    ),
    reasons: 0,
  };
}

function toRecords(rows: unknown[], names: string[]): object[] {
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated !== undefined) throw new AssayError(`The column "${repeated}" is given twice.`);
  return rows.map((row, i) => {
    if (typeof row !== "object" || row === null)
      throw new AssayError(`Row ${i + 1} must be an object or a list.`);
    if (!Array.isArray(row)) return row;
    if (row.length !== names.length)
      throw new AssayError(
        `Row ${i + 1} has ${row.length} values for the ${names.length} columns ${names.slice(0, 100).join(", ")}.`,
      );
    return Object.fromEntries(names.map((name, column) => [name, row[column] as unknown]));
  });
}

/** A list for each field, or a single value for each. */
function fromColumns(given: Record<string, unknown>, features: string[]): object[] {
  const names = features.filter((name) => Object.hasOwn(given, name));
  const columns = names.map((name) => [given[name]].flat());
  const [first = [null]] = columns;
  const uneven = columns.findIndex(({ length }) => length !== first.length);
  if (uneven >= 0)
    throw new AssayError(
      `The field "${names[uneven]!}" has ${columns[uneven]!.length} values, and "${names[0]!}" has ${first.length}.`,
    );
  return toRecords(
    first.map((_, row) => columns.map((column) => column[row])),
    names,
  );
}
