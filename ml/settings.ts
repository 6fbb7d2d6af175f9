import * as z from "zod";
import { AssayError } from "../lakehouse/error.js";
import { countPositives } from "./examples.js";

export const LEARNERS = ["logistic_regression", "linear_svm", "random_forest", "gradient_boosting"] as const;

export type Learner = (typeof LEARNERS)[number];

const count = z.int().min(1);

const shared = {
  /** How many negative rows a positive one counts for. `balanced` gives both classes the same total. */
  classWeight: z
    .union([z.literal("balanced"), z.number().positive()], 'expected a number above 0, or "balanced"')
    .default(1),
  seed: z.int().default(0),
};

const linear = {
  ...shared,
  /** The penalty is `l2 / 2` times the squared weights, against the loss summed over rows. */
  l2: z.number().positive().default(1),
};

const forest = z.strictObject({
  learner: z.literal("random_forest"),
  ...shared,
  trees: count.max(10_000).default(100),
  maxDepth: count.max(64).default(16),
  minLeafRows: count.default(1),
  /** The share of the features that each split may choose from. */
  featureShare: z
    .union([z.literal("sqrt"), z.number().positive().max(1)], 'expected a share up to 1, or "sqrt"')
    .default("sqrt"),
});

const boosting = z.strictObject({
  learner: z.literal("gradient_boosting"),
  ...shared,
  trees: count.max(10_000).default(100),
  learningRate: z.number().positive().max(1).default(0.1),
  maxLeaves: count.min(2).max(1024).default(31),
  minLeafRows: count.default(20),
  /** Shrinks the value of a leaf that has little evidence. */
  l2: z.number().min(0).default(1),
});

export const settingsSchema = z.discriminatedUnion("learner", [
  z.strictObject({ learner: z.literal("logistic_regression"), ...linear }),
  z.strictObject({ learner: z.literal("linear_svm"), ...linear }),
  forest,
  boosting,
]);

export type Settings = z.output<typeof settingsSchema>;
export type GivenSettings = z.input<typeof settingsSchema>;
export type ForestSettings = z.output<typeof forest>;
export type BoostingSettings = z.output<typeof boosting>;
export type LinearSettings = Exclude<Settings, ForestSettings | BoostingSettings>;

/** Checks what a user gave, and fills in the defaults. */
export function parseGiven<T>(schema: z.ZodType<T>, given: unknown, subject: string): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) =>
    [path.join("."), message].filter(Boolean).join(": "),
  );
  throw new AssayError(`${subject}: ${problems.join("; ")}.`);
}

/** Such as `trees=100, maxDepth=16`. */
export function formatSettings({ learner, seed, ...tuned }: Settings): string {
  return Object.entries(tuned)
    .map((setting) => setting.join("="))
    .join(", ");
}

/** The weights of a negative and of a positive row. Their mean over the rows is 1. */
export function weighClasses(labels: Uint8Array, { classWeight }: Settings): [number, number] {
  const positives = countPositives(labels);
  const negatives = labels.length - positives;
  const ratio = classWeight === "balanced" ? negatives / positives : classWeight;
  const negative = labels.length / (negatives + positives * ratio);
  return [negative, negative * ratio];
}
