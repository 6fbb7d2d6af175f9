import type { Model } from "../../ml/model.js";
import { type Explanation, explainRecord, type Prediction, predictRecords } from "../../ml/predict.js";
import type { Card } from "../../ml/registry/format.js";
import { Registry } from "../../ml/registry/registry.js";
import { fromCaller } from "../api/callers.js";
import { currentHost } from "../api/current-host.js";
import { DataFrame, toQuery } from "../api/dataframe.js";
import { scoreQuery } from "./batch.js";

export interface ScoreOptions {
  /** The columns to carry over, such as an id. The default is all of them. */
  keep?: readonly string[];
}

/** A trained model, with its preprocessing and its threshold. */
export class Classifier {
  constructor(
    readonly name: string,
    readonly model: Model,
  ) {}

  get features(): string[] {
    return this.model.features.map(({ name }) => name);
  }

  /** The frame with two more columns: `score`, a probability, and `prediction`, whether it reaches the threshold. */
  score(frame: DataFrame, { keep }: ScoreOptions = {}): DataFrame {
    return new DataFrame(async (session) =>
      scoreQuery(session, await toQuery(frame, session), this.model, keep, { signal: currentHost().signal }),
    );
  }

  /** Scores records in memory. Each needs every feature, and `null` stands for a value that is not known. */
  predict(records: readonly object[]): Promise<Prediction[]> {
    return fromCaller(predictRecords(this.model, records));
  }

  /** Why a record scores as it does: the Shapley value of each feature. */
  explain(record: object): Explanation {
    return explainRecord(this.model, record);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Classifier ${this.name}: ${this.model.settings.learner} on ${this.features.join(", ")}`;
  }
}

export class RegisteredClassifier extends Classifier {
  constructor(
    readonly card: Card,
    model: Model,
  ) {
    super(card.name, model);
  }
}

/** The latest version of a registered model, unless one is given. A bare name is in the current schema. */
export function loadModel(
  name: string,
  { version }: { version?: number } = {},
): Promise<RegisteredClassifier> {
  const host = currentHost();
  const loading = host.withSession(async (session) => {
    const registry = new Registry(host.context.warehouse);
    const { card, model } = await registry.load(session.table(name).name, version);
    // What the latest version is changes when the next one appears.
    if (version === undefined) host.dependOn(registry.cardFile(card.name, card.version + 1));
    return new RegisteredClassifier(card, model);
  });
  return fromCaller(loading);
}
