// The two files of a registered version. docs/models.md describes them.
import * as z from "zod";
import { countWeights } from "../linear/design.js";
import type { Model } from "../model.js";
import { MAX_BINS } from "../preprocess.js";
import { settingsSchema } from "../settings.js";
import { SPLIT_NAMES } from "../split.js";
import { IN_SET, LEAF, NODE_SIZE, SET_WORDS, type Tree } from "../trees/tree.js";

export const FORMAT = 1;

export const cardSchema = z.object({
  name: z.string(),
  version: z.int().min(1),
  created: z.iso.datetime(),
  settings: settingsSchema,
  threshold: z.number(),
  label: z.string(),
  inputs: z.array(z.object({ name: z.string(), kind: z.enum(["number", "category"]) })),
  split: z.object({
    method: z.enum(["random", "time"]),
    seed: z.int(),
    rows: z.record(z.enum(SPLIT_NAMES), z.int()),
  }),
  metrics: z.record(z.enum(SPLIT_NAMES), z.record(z.string(), z.number())),
  trained_on: z.array(z.object({ table: z.string(), version: z.int() })),
});

/** What a version is and where it came from. */
export type Card = z.infer<typeof cardSchema>;

/** A forest has millions of numbers, which one loop checks much faster than a schema for each. */
const numbers = z.custom<number[]>(
  (value) => Array.isArray(value) && value.every(Number.isFinite),
  "expected a list of numbers",
);
const integers = numbers.transform((list) => new Int32Array(list));
const doubles = numbers.transform((list) => new Float64Array(list));
const trees = z.array(z.object({ nodes: integers, sets: integers, values: doubles, covers: doubles })).min(1);

const feature = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("number"),
    name: z.string(),
    median: z.number(),
    mean: z.number(),
    deviation: z.number().positive(),
    missingShare: z.number(),
    cuts: z.array(z.number()).max(MAX_BINS - 2),
  }),
  z.object({
    kind: z.literal("category"),
    name: z.string(),
    levels: z.array(z.string()).max(MAX_BINS - 1),
    shares: numbers,
  }),
]);

export const modelSchema: z.ZodType<Model> = z
  .object({
    settings: settingsSchema,
    threshold: z.number(),
    features: z.array(feature).min(1),
    predictor: z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("linear"), intercept: z.number(), weights: z.array(numbers) }),
      z.object({ kind: z.literal("forest"), trees }),
      z.object({ kind: z.literal("boosting"), base: z.number(), trees }),
    ]),
  })
  .refine(fitsFeatures, "the predictor does not fit the features");

function fitsFeatures({ features, predictor }: Model): boolean {
  return predictor.kind === "linear"
    ? features.every((feature, i) => predictor.weights[i]?.length === countWeights(feature))
    : predictor.trees.every((tree) => isSound(tree, features.length));
}

/** Every walk from the root must end in a leaf, and read nothing out of bounds on its way. */
function isSound({ nodes, sets, values, covers }: Tree, features: number): boolean {
  const { length } = values;
  if (length === 0 || covers.length !== length || nodes.length !== length * NODE_SIZE) return false;
  return values.every((_, node) => {
    const at = node * NODE_SIZE;
    const [feature, left, from, to] = [nodes[at]!, nodes[at + 1]!, nodes[at + 2]!, nodes[at + 3]!];
    const hasSet = from !== IN_SET || (to >= 0 && to + SET_WORDS <= sets.length);
    return (
      feature === LEAF || (feature >= 0 && feature < features && left > node && left + 1 < length && hasSet)
    );
  });
}

export function serialise(content: Card | Model, indent?: number): string {
  const plain = (_: string, value: unknown) =>
    value instanceof Int32Array || value instanceof Float64Array ? Array.from(value) : value;
  return `${JSON.stringify({ format: FORMAT, ...content }, plain, indent)}\n`;
}
