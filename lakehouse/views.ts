import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Catalog } from "./catalog.js";
import { replaceFile } from "./delta/durable.js";
import { AssayError, hasCode, messageOf } from "./error.js";
import type { Namespace } from "./names.js";

export interface View {
  query: string;
  /** Where the query's unqualified names are looked up. */
  namespace: Namespace;
  /** Whether it has been replaced, and is only kept for the view that took its name. */
  isHidden?: boolean;
}

const FORMAT = 1;

function viewFile(catalog: Catalog, name: string): string {
  return join(catalog.folder("views", name), "view.json");
}

export function maybeStoredView(catalog: Catalog, name: string): View | undefined {
  const file = viewFile(catalog, name);
  try {
    const { format, ...view } = JSON.parse(readFileSync(file, "utf8")) as View & { format: number };
    if (format !== FORMAT) throw new Error(`its format is ${format}, and this Assay knows ${FORMAT}`);
    return view;
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return undefined;
    throw new AssayError(`The view in ${file} cannot be read: ${messageOf(error)}.`, { cause: error });
  }
}

export function storeView(catalog: Catalog, name: string, view: View): Promise<void> {
  return replaceFile(viewFile(catalog, name), JSON.stringify({ format: FORMAT, ...view }));
}
