// Copies results to the server that MLFLOW_TRACKING_URI names. The warehouse is the record, so a server that
// fails costs a warning and never the models.
import { messageOf } from "../../lakehouse/error.js";
import type { Session } from "../../lakehouse/session.js";
import type { Model } from "../../ml/model.js";
import { type Card, serialise } from "../../ml/registry/format.js";
import { Mlflow, type Run } from "../../ml/registry/mlflow.js";
import { SPLIT_NAMES } from "../../ml/split.js";
import type { Result } from "./comparison.js";

/** Logs a run for each result, the best first, and notes its id in the result. */
export function logRuns(session: Session, results: Result[]): Promise<void> {
  return withServer(session, async (server) => {
    const { catalog, schema } = session.namespace;
    const experiment = await server.openExperiment(
      process.env.MLFLOW_EXPERIMENT_NAME ?? `${catalog}.${schema}`,
    );
    for (const result of results)
      result.run = await server.logRun(experiment, toRun(result, result === results[0]));
  });
}

export function logRegistration(session: Session, run: string, card: Card, model: Model): Promise<void> {
  return withServer(session, (server) =>
    server.attach(
      run,
      { "assay.model": card.name, "assay.version": String(card.version) },
      { "card.json": serialise(card, 2), "model.json": serialise(model) },
    ),
  );
}

function toRun({ candidate, metrics }: Result, isBest: boolean): Run {
  const { name, model, finalist, features, dataset } = candidate;
  const { label, split, trained_on } = dataset.origin;
  const figures = SPLIT_NAMES.flatMap((part) =>
    Object.entries(metrics[part]).map(([metric, value]) => [`${part}_${metric}`, value] as const),
  );
  return {
    name,
    seconds: finalist.seconds,
    params: {
      ...model.settings,
      threshold: model.threshold,
      label,
      split: split.method,
      features: features.length,
    },
    metrics: Object.fromEntries(figures),
    tags: {
      "assay.is_best": String(isBest),
      "assay.trained_on": trained_on.map(({ table, version }) => `${table}@v${version}`).join(", "),
    },
  };
}

async function withServer(session: Session, log: (server: Mlflow) => Promise<void>): Promise<void> {
  const uri = process.env.MLFLOW_TRACKING_URI;
  if (!uri) return;
  try {
    await log(new Mlflow(uri));
  } catch (error) {
    session.report({
      kind: "warning",
      message: `Logging to MLFLOW_TRACKING_URI failed: ${messageOf(error)}.`,
    });
  }
}
