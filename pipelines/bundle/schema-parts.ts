// The building blocks of the bundle file's definition.
import * as z from "zod";

/** YAML reads `5` and `true` as a number and a boolean, but a parameter is always text. */
export const text = z
  .union([z.string(), z.number(), z.boolean()], { error: "must be text" })
  .transform(String);

export const name = text.pipe(z.string().min(1, "cannot be empty"));

/** A substitution may give a number as text. */
export function wholeNumber(min: number, max = 2 ** 31 - 1) {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .union([z.number(), z.string()], { error })
    .refine((value) => /^-?\d+$/.test(String(value)) && Number(value) >= min && Number(value) <= max, error)
    .transform(Number);
}

export const flag = z
  .union([z.boolean(), z.string()], { error: "must be true or false" })
  .refine((value) => /^(true|false)$/i.test(String(value)), "must be true or false")
  .transform((value) => /^true$/i.test(String(value)));

export const textMap = z.record(
  z.string(),
  text.nullable().transform((value) => value ?? ""),
);

export const CLOUD_ONLY = "For the cloud alone. Assay accepts and ignores it.";

/** Keys, separated by spaces, that mean nothing on one machine. */
export function cloudOnly(keys: string): object {
  return Object.fromEntries(
    keys.split(/\s+/).map((key) => [key, z.unknown().optional().describe(CLOUD_ONLY)]),
  );
}

/** A mapping whose keys may all be left out. */
export function section<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape).partial();
}
