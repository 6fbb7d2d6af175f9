import * as z from "zod";
import { didYouMean } from "../../lakehouse/suggest.js";
import type { Problems } from "./problems.js";
import { CLOUD_ONLY } from "./schema-parts.js";
import {
  entriesOf,
  formatPath,
  keyPlaceOf,
  maybeAt,
  nearest,
  type Path,
  toPlain,
  type Tree,
} from "./tree.js";

/** Checks a tree against a schema. What is wrong is reported and cut out of the tree, so the rest can be used. */
export function check<Schema extends z.ZodType>(
  tree: Tree,
  schema: Schema,
  problems: Problems,
): z.output<Schema> {
  const ignored = new Map<string, Tree>();
  checkKeys(tree, schema, problems, ignored);
  const [first] = ignored.values();
  if (first)
    problems.note(keyPlaceOf(first), `Ignored as cloud-only: ${[...ignored.keys()].sort().join(", ")}.`);

  for (;;) {
    const result = schema.safeParse(toPlain(tree));
    if (result.success) return result.data;
    const cuts = result.error.issues.map((issue) => {
      const node = maybeAt(tree, ...issue.path);
      const culprit = nearest(tree, ...issue.path);
      const isEcho = culprit.damaged === true && (!node || node.kind === "scalar");
      if (!isEcho) problems.error(node?.place ?? keyPlaceOf(culprit), describe(issue, node));
      return { culprit, parent: nearest(tree, ...issue.path.slice(0, node ? -1 : -2)) };
    });
    for (const { parent, culprit } of cuts) cut(parent, culprit);
  }
}

function cut(parent: Tree, child: Tree): void {
  parent.damaged = true;
  if (parent.kind === "list") parent.items = parent.items.filter((item) => item !== child);
  for (const [key, value] of entriesOf(parent)) if (value === child) entriesOf(parent).delete(key);
}

/** Takes out the keys that are unknown, cloud-only or left empty. */
function checkKeys(
  tree: Tree,
  wrapped: z.core.$ZodType,
  problems: Problems,
  ignored: Map<string, Tree>,
): void {
  const schema = unwrap(wrapped);
  if (schema instanceof z.ZodArray && tree.kind === "list") {
    for (const item of tree.items) checkKeys(item, schema.element, problems, ignored);
  } else if (schema instanceof z.ZodRecord) {
    for (const value of entriesOf(tree).values()) checkKeys(value, schema.valueType, problems, ignored);
  } else if (schema instanceof z.ZodObject) {
    const shape = new Map(Object.entries(schema.shape as z.ZodRawShape));
    for (const [key, value] of entriesOf(tree)) {
      const inner = shape.get(key);
      const isEmpty = value.kind === "scalar" && value.value === null;
      if (
        !inner &&
        !key.startsWith("x-") &&
        !key.endsWith("_task") &&
        schema.def.catchall instanceof z.ZodNever
      ) {
        problems.warn(
          keyPlaceOf(value),
          `The key "${key}" is unknown, and is ignored.${didYouMean(key, shape.keys())}`,
        );
      }
      if (inner && isCloudOnly(inner) && !key.endsWith("_task") && !ignored.has(key)) ignored.set(key, value);
      if (inner && !isEmpty) checkKeys(value, inner, problems, ignored);
      else entriesOf(tree).delete(key);
      if (!inner && key.endsWith("_task") && tree.kind === "mapping") tree.unknownType = key;
    }
  }
}

function unwrap(schema: z.core.$ZodType): z.core.$ZodType {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodNullable
    ? unwrap(schema.unwrap())
    : schema;
}

function isCloudOnly(schema: z.core.$ZodType): boolean {
  return (
    z.globalRegistry.get(schema)?.description === CLOUD_ONLY ||
    (schema instanceof z.ZodOptional && isCloudOnly(schema.unwrap()))
  );
}

function describe(issue: z.core.$ZodIssue, node: Tree | undefined): string {
  const subject = nameOf(issue.path);
  if (!node) return `${subject} is missing from ${formatPath(issue.path.slice(0, -1))}.`;
  const found = node.kind === "scalar" ? JSON.stringify(node.value) : `a ${node.kind}`;
  if (issue.code === "invalid_value") {
    const choices = issue.values.map(String);
    return `${subject} must be one of ${choices.join(", ")}, but it is ${found}.${node.kind === "scalar" ? didYouMean(String(node.value), choices) : ""}`;
  }
  if (issue.code !== "invalid_type") return `${subject} ${issue.message}, but it is ${found}.`;
  return `${subject} must be ${issue.expected === "array" ? "a list" : "a mapping of keys to values"}, but it is ${found}.`;
}

function nameOf(path: Path): string {
  const last = path.at(-1);
  return typeof last === "number" ? `An item of "${String(path.at(-2))}"` : `"${String(last)}"`;
}
