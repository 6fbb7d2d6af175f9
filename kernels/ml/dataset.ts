import * as z from "zod";
import { AssayError } from "../../lakehouse/error.js";
import { sameName } from "../../lakehouse/names.js";
import type { Session } from "../../lakehouse/session.js";
import { didYouMean } from "../../lakehouse/suggest.js";
import { type Correlation, findCorrelations } from "../../ml/correlation.js";
import { countPositives, type Examples } from "../../ml/examples.js";
import { findLeaks } from "../../ml/leaks.js";
import type { Provenance } from "../../ml/registry/registry.js";
import { parseGiven } from "../../ml/settings.js";
import { mapSplits, SPLIT_NAMES, splitExamples, type SplitName, type Splits } from "../../ml/split.js";
import { fromCaller } from "../api/callers.js";
import { currentHost } from "../api/current-host.js";
import { type DataFrame, toQuery } from "../api/dataframe.js";
import { loadExamples } from "./load.js";

export interface DatasetOptions {
  /** A column of booleans, or of 0 and 1. */
  label: string;
  /** The columns to learn from. Text is a category, and a boolean or a number is a number. */
  features: readonly string[];
  /** `random`, the default, is stratified and seeded. `time` holds back the latest rows. */
  split?: "random" | "time";
  /** The column that orders the rows, for a split by time. */
  time?: string;
  /** The share of the rows that chooses settings and thresholds. The default is 0.2. */
  validation?: number;
  /** The share that is held back until the models are compared. The default is 0.2. */
  test?: number;
  seed?: number;
}

const optionsSchema = z.strictObject({
  label: z.string(),
  features: z.array(z.string()).min(1),
  split: z.enum(["random", "time"]).default("random"),
  time: z.string().optional(),
  validation: z.number().optional(),
  test: z.number().optional(),
  seed: z.int().default(0),
});

export interface SplitSummary {
  split: SplitName;
  rows: number;
  positives: number;
  positive_share: number;
}

/** Every row of a frame, in memory as typed arrays, parted into training, validation and test rows. */
export class Dataset {
  /** Datasets come from `splitDataset`. */
  constructor(
    readonly splits: Splits,
    readonly origin: Omit<Provenance, "metrics">,
  ) {}

  get features(): string[] {
    return this.splits.train.columns.map(({ name }) => name);
  }

  summary(): SplitSummary[] {
    return SPLIT_NAMES.map((split) => {
      const { rows, labels } = this.splits[split];
      const positives = countPositives(labels);
      return { split, rows, positives, positive_share: positives / rows };
    });
  }

  /** Each feature's correlation with the label in the training rows, the strongest first. */
  correlations(): Correlation[] {
    return findCorrelations(this.splits.train);
  }

  /** The same rows with fewer features. Nothing is copied. */
  select(features: readonly string[]): Dataset {
    const unknown = features.find((name) => !this.features.includes(name));
    if (unknown !== undefined)
      throw new AssayError(`The dataset has no feature "${unknown}".${didYouMean(unknown, this.features)}`);
    const narrow = (part: Examples) => ({
      ...part,
      columns: part.columns.filter(({ name }) => features.includes(name)),
    });
    return new Dataset(mapSplits(this.splits, narrow), this.origin);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const parts = this.summary().map(({ split, rows }) => `${rows} ${split}`);
    return `Dataset of ${this.features.length} features: ${parts.join(", ")} rows`;
  }
}

/** Loads a frame and splits it. The result does not depend on the engine or on the order of the rows. */
export function splitDataset(frame: DataFrame, options: DatasetOptions): Promise<Dataset> {
  return fromCaller(currentHost().withSession((session) => load(session, frame, options)));
}

async function load(session: Session, frame: DataFrame, options: DatasetOptions): Promise<Dataset> {
  const { label, features, split, time, seed, ...shares } = parseGiven(
    optionsSchema,
    options,
    "splitDataset",
  );
  const repeated = features.find((name, i) =>
    [label, ...features.slice(0, i)].some((other) => sameName(name, other)),
  );
  if (repeated !== undefined)
    throw new AssayError(
      `"${repeated}" is ${sameName(repeated, label) ? "the label, so it cannot be a feature" : "a feature twice"}.`,
    );
  if (split === "time" && time === undefined)
    throw new AssayError("A split by time needs `time`, the column that orders the rows.");

  const query = await toQuery(frame, session);
  const { sql, tables } = await session.pin(query);
  const examples = await loadExamples(session.connection, sql, {
    label,
    features,
    time: split === "time" ? time : undefined,
  });
  const splits = splitExamples(examples, { ...shares, seed, times: examples.times });
  for (const { feature, evidence } of findLeaks(splits)) {
    const message = `The feature "${feature}" may give the label away: ${evidence}. Check that it is known before the outcome is.`;
    session.report({ kind: "warning", message });
  }
  await warnOfPersonalLevels(session, query, splits.train);
  const rows = mapSplits(splits, (part) => part.rows);
  return new Dataset(splits, { label, split: { method: split, seed, rows }, trained_on: tables });
}

async function warnOfPersonalLevels(session: Session, query: string, { columns }: Examples): Promise<void> {
  for (const { name, personal } of await session.sources(query)) {
    if (!personal || !columns.some((column) => column.kind === "category" && column.name === name)) continue;
    session.report({
      kind: "warning",
      message: `The feature "${name}" is personal data, and a model will store its commonest values as text.`,
    });
  }
}
