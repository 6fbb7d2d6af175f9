import { AssayError } from "./error.js";

/** Where an unqualified name is looked up. */
export interface Namespace {
  catalog: string;
  schema: string;
}

const MAX_NAME_BYTES = 200;
const windowsDevices = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** One part of a name, as it is stored. It names a folder, so it must be a safe name on every system. */
export function normalizeName(name: string, kind: string): string {
  const lower = name.normalize("NFC").toLowerCase();
  const fail = (reason: string) =>
    new AssayError(`${JSON.stringify(name)} cannot name a ${kind}: ${reason}.`);
  if (!/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*$/u.test(lower)) throw fail('use letters, digits, "_" and "-"');
  if (Buffer.byteLength(lower) > MAX_NAME_BYTES) throw fail(`it is longer than ${MAX_NAME_BYTES} bytes`);
  if (windowsDevices.test(lower)) throw fail("Windows reserves it");
  return lower;
}

/** `catalog.schema.name`, from a name of one to three parts. */
export function qualify(parts: string[], { catalog, schema }: Namespace, kind = "table"): string {
  if (parts.length > 3)
    throw new AssayError(
      `"${parts.join(".")}" has too many parts: a ${kind} is named catalog.schema.${kind}.`,
    );
  const full = [...[catalog, schema].slice(0, 3 - parts.length), ...parts];
  return full.map((part, i) => normalizeName(part, ["catalog", "schema"][i] ?? kind)).join(".");
}

export const DEFAULT_NAMESPACE: Namespace = { catalog: "main", schema: "default" };

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function maybeNamed<T extends { name: string }>(items: T[], name: string): T | undefined {
  return items.find((item) => sameName(item.name, name));
}
