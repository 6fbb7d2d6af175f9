import { AssayError } from "../../lakehouse/error.js";
import { assess, assessBaseline, type Assessment } from "../../ml/assess.js";
import type { Card } from "../../ml/registry/format.js";
import { Registry } from "../../ml/registry/registry.js";
import { compareBy } from "../../ml/search.js";
import { SPLIT_NAMES } from "../../ml/split.js";
import { fromCaller } from "../api/callers.js";
import { createDataFrame } from "../api/create-dataframe.js";
import { currentHost } from "../api/current-host.js";
import type { DataFrame } from "../api/dataframe.js";
import { logRegistration, logRuns } from "./tracking.js";
import type { Candidate } from "./train.js";
import { runWork } from "./work.js";

const BASELINE = "majority_baseline";

export interface Result extends Assessment {
  candidate: Candidate;
  /** Its run on the MLflow server, if one is in use. */
  run?: string;
}

export interface Standing {
  model: string;
  is_best: boolean;
  /** The goal of the search on the validation rows, which decides the order. The other metrics are of the test rows. */
  validation: number;
  accuracy: number;
  precision: number;
  recall: number;
  f1: number;
  roc_auc: number;
  pr_auc: number;
  threshold: number;
  features: number;
  train_seconds: number;
}

/** Models side by side, in order of how they did on the validation rows. */
export class Comparison {
  constructor(
    readonly results: [Result, ...Result[]],
    readonly baseline: Assessment["metrics"],
  ) {}

  get best(): Candidate {
    return this.results[0].candidate;
  }

  /** A row a model, and one for always answering with the majority class. */
  leaderboard(): Standing[] {
    const round = (value: number) => Number(value.toFixed(4));
    return this.entries().map(({ name, metrics: { validation, test }, candidate }) => ({
      model: name,
      is_best: candidate === this.best,
      validation: round(validation[this.best.goal]),
      accuracy: round(test.accuracy),
      precision: round(test.precision),
      recall: round(test.recall),
      f1: round(test.f1),
      roc_auc: round(test.roc_auc),
      pr_auc: round(test.pr_auc),
      threshold: round(candidate?.model.threshold ?? 0.5),
      features: candidate?.features.length ?? 0,
      train_seconds: round(candidate?.finalist.seconds ?? 0),
    }));
  }

  /** Every metric of every model and of the baseline: `model`, `split`, `metric`, `value` and `is_best`. */
  metrics(): DataFrame {
    const rows = this.entries().flatMap(({ name, metrics, candidate }) =>
      SPLIT_NAMES.flatMap((split) =>
        Object.entries(metrics[split]).map(([metric, value]) => ({
          model: name,
          split,
          metric,
          value,
          is_best: candidate === this.best,
        })),
      ),
    );
    return createDataFrame(rows, { value: "double" });
  }

  /** Stores the best model, or the one named, as the next version of `name`. A bare name is in the current schema. */
  register(name: string, { model = this.best.name } = {}): Promise<Card> {
    const host = currentHost();
    const registering = host.withSession(async (session) => {
      const { candidate, metrics, run } = this.find(model);
      const provenance = { ...candidate.dataset.origin, metrics };
      const card = await new Registry(host.context.warehouse).register(
        session.table(name).name,
        candidate.model,
        provenance,
      );
      if (run !== undefined) await logRegistration(session, run, card, candidate.model);
      return card;
    });
    return fromCaller(registering);
  }

  find(model: string): Result {
    const found = this.results.find(({ candidate }) => candidate.name === model);
    if (found) return found;
    throw new AssayError(
      `No model "${model}" was compared. They are ${this.results.map(({ candidate }) => candidate.name).join(", ")}.`,
    );
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Comparison of ${this.results.length} models, the best being ${this.best.name} (display its leaderboard())`;
  }

  private entries(): { name: string; metrics: Assessment["metrics"]; candidate?: Candidate }[] {
    const entries = this.results.map(({ candidate, metrics }) => ({
      name: candidate.name,
      metrics,
      candidate,
    }));
    return [...entries, { name: BASELINE, metrics: this.baseline }];
  }
}

/** Ranks models by the validation rows, and only then scores each once on the test rows. */
export function compareModels(candidates: readonly Candidate[]): Promise<Comparison> {
  return runWork("Testing", async (control) => {
    const [best, ...others] = rankCandidates(candidates);
    const test = async (candidate: Candidate) => ({
      candidate,
      ...(await assess(candidate.finalist, candidate.dataset.splits, control)),
    });
    const results: Comparison["results"] = [await test(best)];
    for (const candidate of others) {
      control.onProgress?.({
        task: candidate.name,
        unit: "model",
        done: results.length,
        total: candidates.length,
      });
      results.push(await test(candidate));
    }
    const comparison = new Comparison(results, assessBaseline(best.dataset.splits));
    await currentHost().withSession((session) => logRuns(session, results));
    return comparison;
  });
}

function rankCandidates(candidates: readonly Candidate[]): [Candidate, ...Candidate[]] {
  const [best, ...others] = candidates.toSorted((a, b) =>
    compareBy(a.goal, a.finalist.validation, b.finalist.validation),
  );
  if (!best) throw new AssayError("There are no models to compare.");
  if (others.some(({ dataset, goal }) => dataset.origin !== best.dataset.origin || goal !== best.goal)) {
    throw new AssayError(
      "Models can be compared only on the same rows and goal. For fewer features, use dataset.select().",
    );
  }
  if (new Set(candidates.map(({ name }) => name)).size < candidates.length) {
    throw new AssayError("Two of the models have the same name. Give one of the searches a `suffix`.");
  }
  return [best, ...others];
}
