// A bundle's data with the place of every value. It keeps them through includes, targets and substitutions.
import type { Place } from "../../lakehouse/error.js";
import type { Json } from "../../lakehouse/values.js";

export type Tree = Scalar | List | Mapping;

interface Placed {
  place: Place;
  /** Where the key stands, for the value of a mapping's entry. */
  keyPlace?: Place;
  /** Something in it was wrong and has been reported, so what is missing from it is no news. */
  damaged?: boolean;
}

export interface Scalar extends Placed {
  kind: "scalar";
  value: string | number | boolean | null;
}

export interface List extends Placed {
  kind: "list";
  items: Tree[];
}

export interface Mapping extends Placed {
  kind: "mapping";
  entries: Map<string, Tree>;
  /** A key such as `new_kind_of_task`, which the schema lacks but which still says what a task is. */
  unknownType?: string;
}

export type Path = readonly PropertyKey[];

export function maybeAt(tree: Tree | undefined, ...path: Path): Tree | undefined {
  return path.reduce<Tree | undefined>((node, step) => {
    if (node?.kind === "mapping") return node.entries.get(String(step));
    return node?.kind === "list" ? node.items[Number(step)] : undefined;
  }, tree);
}

/** The node at a path, or the last one on the way to it. */
export function nearest(tree: Tree, ...path: Path): Tree {
  return maybeAt(tree, ...path) ?? nearest(tree, ...path.slice(0, -1));
}

export function maybeText(tree: Tree | undefined, ...path: Path): string | undefined {
  const node = maybeAt(tree, ...path);
  return node?.kind === "scalar" && node.value !== null ? String(node.value) : undefined;
}

export function entriesOf(tree: Tree | undefined, ...path: Path): Map<string, Tree> {
  const node = maybeAt(tree, ...path);
  return node?.kind === "mapping" ? node.entries : new Map<string, Tree>();
}

export function keyPlaceOf(tree: Tree): Place {
  return tree.keyPlace ?? tree.place;
}

export function toPlain(tree: Tree): Json {
  if (tree.kind === "scalar") return tree.value;
  if (tree.kind === "list") return tree.items.map(toPlain);
  return Object.fromEntries([...tree.entries].map(([key, value]) => [key, toPlain(value)]));
}

export function fromPlain(value: Json, place: Place): Tree {
  if (typeof value !== "object" || value === null) return { kind: "scalar", value, place };
  if (Array.isArray(value))
    return { kind: "list", items: value.map((item) => fromPlain(item, place)), place };
  return {
    kind: "mapping",
    entries: new Map(Object.entries(value).map(([key, inner]) => [key, fromPlain(inner, place)])),
    place,
  };
}

/** A copy with `change` applied to the items of a list or the values of a mapping. */
export function mapChildren(tree: Tree, change: (child: Tree) => Tree): Tree {
  if (tree.kind === "scalar") return { ...tree };
  if (tree.kind === "list") return { ...tree, items: tree.items.map(change) };
  return { ...tree, entries: new Map([...tree.entries].map(([key, child]) => [key, change(child)])) };
}

/** Such as `resources.jobs.etl.tasks[0]`. */
export function formatPath(path: Path): string {
  return path
    .map((step, i) => (typeof step === "number" ? `[${step}]` : `${i > 0 ? "." : ""}${String(step)}`))
    .join("");
}
