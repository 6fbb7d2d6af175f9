import { AssayError } from "../lakehouse/error.js";

/** A value that is not finite is missing. */
export interface NumberColumn {
  kind: "number";
  name: string;
  values: Float32Array;
}

/** Each value is an index into `levels`, or `NO_LEVEL`. */
export interface CategoryColumn {
  kind: "category";
  name: string;
  levels: string[];
  values: Uint16Array;
}

export const NO_LEVEL = 0xffff;

export type InputColumn = NumberColumn | CategoryColumn;

/** What a model is given, column by column. */
export interface Inputs {
  rows: number;
  columns: InputColumn[];
}

/** Inputs with the answer for each row: 1 for the positive class, and 0 for the other. */
export interface Examples extends Inputs {
  labels: Uint8Array;
}

export function countPositives(labels: Uint8Array): number {
  let positives = 0;
  for (let row = 0; row < labels.length; row++) positives += labels[row]!;
  return positives;
}

export function findColumn<Kind extends InputColumn["kind"]>(
  { columns }: Inputs,
  { name, kind }: { name: string; kind: Kind },
): Extract<InputColumn, { kind: Kind }> {
  const column = columns.find((column) => column.name === name);
  if (!column) throw new AssayError(`The model needs the feature "${name}", which is not among the inputs.`);
  if (column.kind !== kind)
    throw new AssayError(`The feature "${name}" must be a ${kind}, not a ${column.kind}.`);
  return column as Extract<InputColumn, { kind: Kind }>;
}

/** A copy of these rows, in this order. */
export function takeRows({ columns, labels }: Examples, rows: Uint32Array): Examples {
  return {
    rows: rows.length,
    columns: columns.map((column) => takeValues(column, rows)),
    labels: gather(labels, rows, new Uint8Array(rows.length)),
  };
}

export function takeValues(column: InputColumn, rows: Uint32Array): InputColumn {
  return column.kind === "number"
    ? { ...column, values: gather(column.values, rows, new Float32Array(rows.length)) }
    : { ...column, values: gather(column.values, rows, new Uint16Array(rows.length)) };
}

/** At most this many rows from the start, with no copy. */
export function firstRows({ rows, columns, labels }: Examples, limit: number): Examples {
  return {
    rows: Math.min(rows, limit),
    columns: columns.map(
      (column) => ({ ...column, values: column.values.subarray(0, limit) }) as InputColumn,
    ),
    labels: labels.subarray(0, limit),
  };
}

function gather<T extends Float32Array | Uint16Array | Uint8Array>(from: T, rows: Uint32Array, to: T): T {
  for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]!]!;
  return to;
}
