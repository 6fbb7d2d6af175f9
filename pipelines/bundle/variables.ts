import { didYouMean } from "../../lakehouse/suggest.js";
import type { Json } from "../../lakehouse/values.js";
import type { Problems } from "./problems.js";
import { entriesOf, fromPlain, keyPlaceOf, maybeAt, maybeText, nearest, type Tree } from "./tree.js";

export interface VariableSources {
  /** From `--var`. */
  vars: Record<string, string>;
  env: NodeJS.ProcessEnv;
}

/** Each declared variable's value: from `--var`, the environment, the target or its default, if any has one. */
export function findVariables(
  tree: Tree,
  target: string,
  { vars, env }: VariableSources,
  problems: Problems,
): Map<string, Tree | undefined> {
  const declared = entriesOf(tree, "variables");
  const overrides = entriesOf(tree, "targets", target, "variables");
  const undeclared = (name: string) =>
    `"${name}", which is not declared under "variables".${didYouMean(name, declared.keys())}`;
  for (const name of Object.keys(vars)) {
    if (!declared.has(name))
      problems.error(keyPlaceOf(nearest(tree, "variables")), `--var sets ${undeclared(name)}`);
  }
  for (const [name, value] of overrides) {
    if (!declared.has(name)) problems.error(keyPlaceOf(value), `The target sets ${undeclared(name)}`);
  }

  const given = new Map(Object.entries(vars));
  return new Map(
    [...declared].map(([name, declaration]) => {
      const text = given.get(name) ?? env[`BUNDLE_VAR_${name}`];
      if (text !== undefined) return [name, fromText(name, text, declaration, problems)];
      const override = overrides.get(name);
      const isBareValue =
        override?.kind === "mapping" && !["default", "lookup"].some((key) => override.entries.has(key));
      return [
        name,
        (isBareValue && isComplex(declaration) ? override : maybeValue(override)) ?? maybeValue(declaration),
      ];
    }),
  );
}

function isComplex(declaration: Tree): boolean {
  return (
    maybeText(declaration, "type") === "complex" ||
    (maybeAt(declaration, "default")?.kind ?? "scalar") !== "scalar"
  );
}

/** A lookup finds a cloud object's id by its name. Here the name stands in for the id. */
function maybeValue(declaration: Tree | undefined): Tree | undefined {
  const [lookup] = entriesOf(declaration, "lookup").values();
  const value = declaration?.kind === "mapping" ? (maybeAt(declaration, "default") ?? lookup) : declaration;
  return value?.kind === "scalar" && value.value === null ? undefined : value;
}

function fromText(name: string, text: string, declaration: Tree, problems: Problems): Tree {
  const place = keyPlaceOf(declaration);
  try {
    if (isComplex(declaration)) return fromPlain(JSON.parse(text) as Json, place);
  } catch {
    problems.error(place, `The variable "${name}" is complex, so the value given for it must be JSON.`);
  }
  return fromPlain(text, place);
}
