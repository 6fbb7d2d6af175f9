import { didYouMean } from "../../lakehouse/suggest.js";
import { merge } from "./merge.js";
import type { Problems } from "./problems.js";
import { TARGET_ONLY_KEYS } from "./schema.js";
import { entriesOf, keyPlaceOf, maybeAt, maybeText, nearest, type Tree } from "./tree.js";

/** The target of a bundle that declares none. */
const IMPLICIT_TARGET = "default";

export function chooseTarget(tree: Tree, wanted: string | undefined, problems: Problems): string {
  const targets = entriesOf(tree, "targets");
  const names = targets.size > 0 ? [...targets.keys()] : [IMPLICIT_TARGET];
  const place = keyPlaceOf(nearest(tree, "targets"));
  const defaults = names.filter((name) => /^true$/i.test(maybeText(targets.get(name), "default") ?? ""));
  const [first = IMPLICIT_TARGET] = [...defaults, ...names];
  if (defaults.length > 1)
    problems.error(place, `Only one target can be the default, but ${defaults.join(" and ")} are.`);
  if (wanted !== undefined && names.includes(wanted)) return wanted;
  if (wanted !== undefined) {
    problems.error(
      place,
      `There is no target "${wanted}".${didYouMean(wanted, names)} The targets are: ${names.join(", ")}.`,
    );
  } else if (defaults.length === 0 && names.length > 1) {
    problems.error(place, `Choose a target with -t (${names.join(", ")}), or mark one with "default: true".`);
  }
  return first;
}

/** The top level with a target's overrides, and without the targets. Variables have rules of their own. */
export function applyTarget(tree: Tree, name: string): Tree {
  const without = (from: Tree, keys: string[]): Tree => ({
    kind: "mapping",
    entries: new Map([...entriesOf(from)].filter(([key]) => !keys.includes(key))),
    place: from.place,
  });
  const target = maybeAt(tree, "targets", name);
  const base = without(tree, ["targets"]);
  return target ? merge(base, without(target, TARGET_ONLY_KEYS)) : base;
}
