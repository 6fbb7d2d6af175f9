import { readFileSync } from "node:fs";

/** A JSON file of an npm package. `require` would miss the packages that come with Assay. */
export function readPackageData(specifier: string): unknown {
  return JSON.parse(readFileSync(new URL(import.meta.resolve(specifier)), "utf8"));
}
