import { AssayError } from "../../lakehouse/error.js";
import { maybeNearest } from "../../lakehouse/suggest.js";

/** The one table among these whose full name ends with what was typed. */
export function findTableName(typed: string, tables: string[], absence = "does not exist"): string {
  const name = typed.toLowerCase().replaceAll("`", "");
  const [only, ...others] = tables.filter((table) => table === name || table.endsWith(`.${name}`));
  if (only !== undefined && others.length === 0) return only;
  if (only !== undefined)
    throw new AssayError(`"${typed}" could be ${[only, ...others].join(" or ")}. Give more of the name.`);
  const last = (full: string) => full.slice(full.lastIndexOf(".") + 1);
  const nearest = maybeNearest(last(name), tables.map(last));
  const meant = tables.find((table) => last(table) === nearest);
  throw new AssayError(`The table ${typed} ${absence}.${meant ? ` Did you mean "${meant}"?` : ""}`);
}
