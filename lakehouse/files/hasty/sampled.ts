// The hasty query for large, plain CSV or JSON: types come from the first records, and the rest must bear them out.
import { planColumns, type ReadColumn } from "../columns.js";
import type { Dialect } from "../dialect/dialect.js";
import type { PreparedFile, ReadContext } from "../prepared.js";
import { maybeSample } from "../profile.js";
import type { Records } from "../records/records.js";
import { hasAny, hasOnly } from "../types/shapes.js";
import { guard, maybeSpotless } from "./spotless.js";

export async function maybeSampledQuery(
  records: Records,
  context: ReadContext,
  dialect: Dialect,
): Promise<string | undefined> {
  const { options } = context;
  const isPlain = ({ layout, style }: PreparedFile) =>
    layout.format === "json" || style === "comma-separated";
  if (!records.files.every(isPlain) || options.decimalSeparator === ",") return undefined;
  const sample = await maybeSample(records, options, dialect);
  if (!sample) return undefined;
  const shapes = records.files.map(() => sample);
  const { all, typed, outputs, fileName } = planColumns(
    records,
    shapes,
    { ...context, warn: () => undefined },
    dialect,
  );
  const checks = all.map((column) => maybeCheck(column, dialect));
  if (checks.includes(undefined)) return undefined;

  return guard(dialect, {
    records: typed(await records.query({ strict: true })),
    checks: checks.filter((check) => check !== undefined),
    outputs,
    fileName: options.origin ? fileName : undefined,
  });
}

/** What each value must satisfy for the sample's verdict to stand. Nothing, if the sample settles nothing. */
function maybeCheck({ field, conversion, shapes, i }: ReadColumn, dialect: Dialect): string | undefined {
  const [isRequired, isBlank] = [field.required === true, `t${i} IS NULL`];
  if (!conversion) {
    const staysText =
      field.type ?? (hasAny(shapes, "text", "code") || (field.quoted && hasAny(shapes, "integer", "point")));
    if (staysText) return isRequired ? `NOT ${isBlank}` : "true";
    return hasOnly(shapes) && !isRequired ? isBlank : undefined;
  }
  const spotless = maybeSpotless(conversion.type, shapes);
  const isFlag = field.type === "boolean";
  if (!spotless || !(isFlag || hasOnly(shapes, ...spotless.shapes))) return undefined;
  const fits = `v${i} IS NOT NULL${isFlag ? "" : ` AND ${dialect.matches(`t${i}`, spotless.pattern)}`}`;
  return isRequired ? fits : `(${fits} OR ${isBlank})`;
}
