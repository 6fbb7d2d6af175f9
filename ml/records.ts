import { AssayError } from "../lakehouse/error.js";
import { type InputColumn, type Inputs, NO_LEVEL } from "./examples.js";
import type { Feature } from "./preprocess.js";

/**
 * Turns values from outside into a model's inputs. `valueAt` gives `null` for a missing value and `undefined` where
 * the field is absent. Serving and batch scoring both come through here, which is why they agree.
 */
export function toInputs(
  features: Feature[],
  rows: number,
  valueAt: (row: number, feature: number) => unknown,
): Inputs {
  const columns = features.map((feature, index): InputColumn => {
    const { name } = feature;
    function fill<T extends Float32Array | Uint16Array>(
      values: T,
      convert: (value: unknown) => number | undefined,
    ): T {
      for (let row = 0; row < rows; row++) {
        const value = valueAt(row, index);
        values[row] = convert(value) ?? refuse(feature, value, rows === 1 ? "" : ` in row ${row + 1}`);
      }
      return values;
    }
    if (feature.kind === "number")
      return { kind: "number", name, values: fill(new Float32Array(rows), maybeNumber) };
    const { levels } = feature;
    const codes = new Map(levels.map((level, i) => [level, i]));
    return {
      kind: "category",
      name,
      levels,
      values: fill(new Uint16Array(rows), (value) => maybeCode(value, codes)),
    };
  });
  return { rows, columns };
}

export function fromRecords(features: Feature[], records: readonly object[]): Inputs {
  return toInputs(features, records.length, (row, feature) =>
    fieldOf(records[row]!, features[feature]!.name),
  );
}

export function fieldOf(record: object, name: string): unknown {
  return Object.hasOwn(record, name) ? Reflect.get(record, name) : undefined;
}

const DECIMAL = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

/** Text is taken where it is plain, because that is how CSV carries everything and JSON a long decimal. */
function maybeNumber(value: unknown): number | undefined {
  if (value === null) return NaN;
  if (typeof value === "string" && /^(true|false)$/i.test(value)) return Number(/t/i.test(value));
  if (typeof value === "string") return DECIMAL.test(value) ? Number(value) : undefined;
  return ["number", "bigint", "boolean"].includes(typeof value) ? Number(value) : undefined;
}

function maybeCode(value: unknown, codes: Map<string, number>): number | undefined {
  if (value === null) return NO_LEVEL;
  const isLevel =
    typeof value === "string" ||
    typeof value === "number" ||
    typeof value === "bigint" ||
    typeof value === "boolean";
  return isLevel ? (codes.get(String(value)) ?? NO_LEVEL) : undefined;
}

function refuse({ name, kind }: Feature, value: unknown, where: string): never {
  if (value === undefined)
    throw new AssayError(`The field "${name}" is absent${where}. Give null for a value that is not known.`);
  const shown = typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : "a list or an object";
  throw new AssayError(
    `The field "${name}"${where} must be ${kind === "number" ? "a number" : "text"} or null, not ${shown}.`,
  );
}
