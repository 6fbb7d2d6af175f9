import { basename, dirname, resolve } from "node:path";
import type { Json } from "../../lakehouse/values.js";
import { check } from "./check.js";
import { maybeReadAll } from "./include.js";
import { buildJobs } from "./jobs.js";
import { merge } from "./merge.js";
import type { Bundle } from "./model.js";
import { type Problem, Problems } from "./problems.js";
import { resolvedSchema, targetsSchema } from "./schema.js";
import { bundleStandIn, workspaceStandIn } from "./stand-ins.js";
import { createSubstitute } from "./substitute.js";
import { applyTarget, chooseTarget } from "./targets.js";
import { entriesOf, fromPlain, maybeAt, maybeText, nearest, toPlain, type Tree } from "./tree.js";
import { findVariables, type VariableSources } from "./variables.js";

export interface LoadOptions extends Partial<VariableSources> {
  target?: string;
}

export interface Loaded {
  problems: Problem[];
  /** As much as could be made out, even with errors. It is absent if a file could not be parsed. */
  bundle?: Bundle;
  /** The configuration for the target, in the bundle file's own shape. */
  resolved?: Json;
  /** Whether the target, the warehouse and the engine are beyond doubt, whatever is wrong with the jobs. */
  hasSoundSettings?: boolean;
}

/** Loads a bundle for one target. It throws nothing for a fault in the files: those are `problems`. */
export function loadBundle(
  file: string,
  { target: wanted, vars = {}, env = process.env }: LoadOptions = {},
): Loaded {
  const problems = new Problems();
  const files: string[] = [];
  const written = maybeReadAll(file, files, problems);
  if (!written) return { problems: problems.list() };

  const root = dirname(file);
  const known = problems.list().length;
  const target = chooseTarget(written, wanted, problems);
  const variables = findVariables(written, target, { vars, env }, problems);
  const hasTarget = problems.list().length === known;
  const merged = applyTarget(written, target);
  const standIn = (value: Json) => fromPlain(value, merged.place);
  const own = (key: string) => maybeAt(merged, key) ?? standIn({});
  const roots = {
    bundle: merge(standIn({ name: basename(root), ...bundleStandIn(target) }), own("bundle")),
    workspace: merge(own("workspace"), standIn(workspaceStandIn(root))),
    resources: own("resources"),
  };
  const substitute = createSubstitute({ variables, roots }, problems);
  const values = new Map(
    [...variables].flatMap(([name, value]) => (value ? [[name, substitute(value)] as const] : [])),
  );
  describeVariables(merged, values);
  const tree = substitute(merged);
  const resolved = toPlain(merge(tree, standIn({ bundle: { target }, variables: toValueEntries(values) })));

  const targets = [...entriesOf(written, "targets").keys()];
  check(written, targetsSchema, problems);
  const settings = check(tree, resolvedSchema, problems);
  const bundle: Bundle = {
    name: settings.bundle?.name ?? basename(root),
    file,
    root,
    files,
    target,
    targets,
    variables: Object.fromEntries(
      [...values].flatMap(([name, value]) =>
        value.kind === "scalar" ? [[name, maybeText(value) ?? ""]] : [],
      ),
    ),
    warehouse: settings.warehouse?.includes("://")
      ? settings.warehouse
      : settings.warehouse && resolve(dirname(nearest(tree, "warehouse").place.file), settings.warehouse),
    engine: settings.engine,
    memory: settings.memory,
    jobs: buildJobs(settings.resources?.jobs ?? {}, nearest(tree, "resources", "jobs"), problems),
  };
  const hasSoundSettings =
    hasTarget &&
    ["warehouse", "engine"].every(
      (key) => !maybeAt(merged, key) || (key in settings && !maybeAt(tree, key)?.damaged),
    );
  return { problems: problems.list(), bundle, resolved, hasSoundSettings };
}

/** Spells `name: value` out as `name: { default: value }`. A default that lost to another value is not resolved. */
function describeVariables(tree: Tree, values: Map<string, Tree>): void {
  const declared = entriesOf(tree, "variables");
  for (const [name, declaration] of declared) {
    const entries = new Map(entriesOf(declaration));
    const value = values.get(name);
    if (value) entries.set("default", value);
    declared.set(name, {
      kind: "mapping",
      entries,
      place: declaration.place,
      keyPlace: declaration.keyPlace,
    });
  }
}

function toValueEntries(values: Map<string, Tree>): Json {
  return Object.fromEntries([...values].map(([name, value]) => [name, { value: toPlain(value) }]));
}
