import { didYouMean, maybeNearest } from "../../lakehouse/suggest.js";
import type { Problems } from "./problems.js";
import { entriesOf, fromPlain, mapChildren, maybeAt, type Scalar, toPlain, type Tree } from "./tree.js";

export interface Substitutions {
  variables: Map<string, Tree | undefined>;
  /** By their first step: `bundle`, `workspace` and `resources`. */
  roots: Record<string, Tree>;
}

const referencePattern = /\$\{([A-Za-z_][\w-]*(?:\.[\w-]+|\[\d+\])*)\}/g;

/** Variables that each use the one before twice would otherwise fill the memory. */
const MAX_CHARACTERS = 16 * 2 ** 20;
const MAX_CHAIN = 100;

/** Gives a function that copies a tree with each `${…}` replaced. */
export function createSubstitute(
  { variables, roots }: Substitutions,
  problems: Problems,
): (tree: Tree) => Tree {
  const chain: string[] = [];
  const known = new Map<string, Tree | undefined>();
  let characters = 0;
  const isTooLarge = () => characters > MAX_CHARACTERS;

  function substitute(tree: Tree): Tree {
    if (tree.kind !== "scalar" || typeof tree.value !== "string") return mapChildren(tree, substitute);
    const result: Scalar = { ...tree };
    const whole = [...tree.value.matchAll(referencePattern)].find(([text]) => text === tree.value)?.[1];
    if (whole !== undefined) {
      const found = maybeResolve(whole, result);
      return found ? { ...copy(found), place: tree.place, keyPlace: tree.keyPlace } : result;
    }
    result.value = tree.value.replace(referencePattern, (text, reference: string) => {
      const found = maybeResolve(reference, result);
      if (!found) return text;
      return found.kind === "scalar" ? String(found.value ?? "") : JSON.stringify(toPlain(found));
    });
    return result;
  }

  function maybeResolve(reference: string, user: Scalar): Tree | undefined {
    const fail = (message: string) => {
      problems.error(user.place, message);
      user.damaged = true;
    };
    if (isTooLarge()) return undefined;
    if (chain.includes(reference)) {
      fail(
        `Substitutions go in a cycle: ${[...chain.slice(chain.indexOf(reference)), reference].join(" → ")}.`,
      );
      return undefined;
    }
    if (chain.length > MAX_CHAIN) {
      fail(`Substitutions refer to each other more than ${MAX_CHAIN} deep.`);
      return undefined;
    }
    chain.push(reference);
    const found = known.get(reference) ?? maybeFind(reference, fail);
    chain.pop();
    known.set(reference, found);
    if (isTooLarge()) return undefined;
    if (found?.damaged) user.damaged = true;
    characters += found ? JSON.stringify(toPlain(found)).length : 0;
    if (isTooLarge()) fail("With its substitutions made, the bundle passes the limit of 16 MiB.");
    return found;
  }

  function maybeFind(reference: string, fail: (message: string) => void): Tree | undefined {
    const [root = "", ...path] = reference
      .replace(/^variables\.([\w-]+)\.value/, "var.$1")
      .split(/[.[\]]+/)
      .filter(Boolean);
    let node = Object.hasOwn(roots, root) ? roots[root] : undefined;
    if (root === "var") {
      const name = path.shift() ?? "";
      const value = variables.get(name);
      if (!variables.has(name))
        fail(
          `\${${reference}} names no variable.${didYouMean(name, variables.keys()) || ' Declare it under "variables".'}`,
        );
      else if (!value)
        fail(`The variable "${name}" has no value. Give it a default, or pass --var ${name}=…`);
      node = value && substitute(value);
    } else if (!node && path.length > 0) {
      // Any other `${…}`, such as a shell's, is the user's own text.
      const meant = maybeNearest(root, ["var", ...Object.keys(roots)]);
      if (meant)
        fail(`\${${reference}} is not a substitution. Did you mean \${${[meant, ...path].join(".")}}?`);
    }
    for (const [i, step] of path.entries()) {
      if (!node) break;
      // A resource's id exists only in the cloud, so its key stands in for it.
      const isId = root === "resources" && i === 2 && step === "id";
      const next: Tree | undefined = isId ? fromPlain(path[1] ?? "", node.place) : maybeAt(node, step);
      if (!next)
        fail(
          `\${${reference}} refers to nothing: there is no "${step}".${didYouMean(step, entriesOf(node).keys())}`,
        );
      node = next;
    }
    return node && root !== "var" ? substitute(node) : node;
  }

  return substitute;
}

function copy(tree: Tree): Tree {
  return mapChildren(tree, copy);
}
