import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export const BUNDLE_FILES = ["bundle.yml", "bundle.yaml", "databricks.yml", "databricks.yaml"];

/** The bundle file in this folder or the nearest one above it. */
export function maybeBundleFile(folder: string): string | undefined {
  const found = BUNDLE_FILES.map((name) => join(folder, name)).find((file) => existsSync(file));
  return found ?? (dirname(folder) === folder ? undefined : maybeBundleFile(dirname(folder)));
}

/** `ASSAY_WAREHOUSE`, or else `.assay/` beside the bundle, or in the folder itself where there is none. */
export function defaultWarehouse(folder: string, env = process.env): string {
  if (env.ASSAY_WAREHOUSE) return resolve(folder, env.ASSAY_WAREHOUSE);
  const bundle = maybeBundleFile(folder);
  return join(bundle ? dirname(bundle) : folder, ".assay");
}
