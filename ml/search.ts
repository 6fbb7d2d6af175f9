import * as z from "zod";
import type { Control } from "./control.js";
import { measureRanking, type Metrics } from "./metrics.js";
import { fit, type Model, score } from "./model.js";
import { fitFeatures } from "./preprocess.js";
import { Random } from "./random.js";
import { rank } from "./ranking.js";
import { type Learner, LEARNERS, parseGiven, type Settings, settingsSchema } from "./settings.js";
import type { Splits } from "./split.js";
import { chooseThreshold, thresholdRule, type ThresholdRule } from "./threshold.js";

export const GOALS = ["pr_auc", "roc_auc", "f1", "accuracy", "log_loss"] as const;

/** The validation metric that decides which model is better. */
export type Goal = (typeof GOALS)[number];

type Tunable<L extends Learner> = Omit<Extract<Settings, { learner: L }>, "learner" | "seed">;

/** For each setting, a value to fix it at or a list of values to try. The first of each list is tried first. */
export type Space = {
  [L in Learner]?: { [Name in keyof Tunable<L>]?: Tunable<L>[Name] | Tunable<L>[Name][] };
};

export interface SearchOptions {
  /** The default is all four. */
  learners?: Learner[];
  /** Replaces the default choices, setting by setting. */
  settings?: Space;
  /** The most settings to try for each learner. The default is 4. */
  trials?: number;
  /** No trial starts after this long, except each learner's first. The result then depends on the machine's speed. */
  seconds?: number;
  /** The default is `pr_auc`. */
  goal?: Goal;
  /** The default is `f1`. */
  threshold?: ThresholdRule;
  seed?: number;
}

export interface Trial {
  settings: Settings;
  validation: Metrics;
  /** Spent on training. */
  seconds: number;
}

/** A learner's best trial, with every trial that it was chosen from. */
export interface Finalist extends Trial {
  model: Model;
  trials: Trial[];
}

const DEFAULT_SPACE: Required<Space> = {
  logistic_regression: { l2: [1, 0.01, 100], classWeight: [1, "balanced"] },
  linear_svm: { l2: [1, 0.01, 100], classWeight: [1, "balanced"] },
  random_forest: {
    maxDepth: [16, 10],
    minLeafRows: [1, 5],
    featureShare: ["sqrt", 0.5],
    classWeight: [1, "balanced"],
  },
  gradient_boosting: {
    maxLeaves: [31, 8, 63],
    learningRate: [0.1, 0.05, 0.2],
    minLeafRows: [20, 5],
    classWeight: [1, "balanced"],
  },
};

const searchSchema = z.strictObject({
  learners: z
    .array(z.enum(LEARNERS))
    .min(1)
    .default([...LEARNERS]),
  settings: z.partialRecord(z.enum(LEARNERS), z.record(z.string(), z.unknown())).default({}),
  trials: z.int().min(1).default(4),
  seconds: z.number().min(0).default(Infinity),
  goal: z.enum(GOALS).default("pr_auc"),
  threshold: thresholdRule.default("f1"),
  seed: z.int().default(0),
});

/** A random search (Bergstra and Bengio, 2012) in which the learners take turns. It is never given the test rows. */
export async function search(
  { train, validation }: Omit<Splits, "test">,
  options: SearchOptions = {},
  control: Control = {},
): Promise<Finalist[]> {
  const { learners, settings, trials, seconds, goal, threshold, seed } = parseGiven(
    searchSchema,
    options,
    "The search",
  );
  const plans = learners.map((learner) =>
    planTrials(learner, { ...DEFAULT_SPACE[learner], ...settings[learner] }, seed),
  );
  const deadline = performance.now() + seconds * 1000;
  const features = fitFeatures(train);
  const finalists: Finalist[] = [];

  for (let round = 0; round < trials && plans.some((plan) => round < plan.length); round++) {
    for (const [i, plan] of plans.entries()) {
      const [settings, start] = [plan[round], performance.now()];
      if (!settings || (round > 0 && start >= deadline)) continue;
      const model = await fit(train, settings, { ...control, features });
      const seconds = (performance.now() - start) / 1000;
      const ranking = rank(validation.labels, await score(model, validation, control));
      model.threshold = chooseThreshold(ranking, threshold);
      const trial = { settings, seconds, validation: measureRanking(ranking, model.threshold) };
      const best = (finalists[i] ??= { ...trial, model, trials: [] });
      best.trials.push(trial);
      if (compareBy(goal, trial.validation, best.validation) < 0) Object.assign(best, trial, { model });
    }
  }
  return finalists;
}

/** Negative when `a` is the better. Log loss settles a tie, which is common on easy data. */
export function compareBy(goal: Goal, a: Metrics, b: Metrics): number {
  return (goal === "log_loss" ? 0 : b[goal] - a[goal]) || a.log_loss - b.log_loss;
}

/** Every combination, checked before any is trained: the first choices, and then the rest in a seeded order. */
function planTrials(learner: Learner, space: Record<string, unknown>, seed: number): Settings[] {
  let combinations: object[] = [{ learner, seed }];
  for (const [name, given] of Object.entries(space)) {
    const choices = parseGiven(z.array(z.unknown()).min(1), [given].flat(), `The choices of ${name}`);
    combinations = combinations.flatMap((others) => choices.map((choice) => ({ ...others, [name]: choice })));
  }
  const all = combinations.map((given) => parseGiven(settingsSchema, given, `The settings of ${learner}`));
  return [all[0]!, ...new Random(seed).shuffle(all.slice(1))];
}
