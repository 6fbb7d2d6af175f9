import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { read, sql } from "../../index.js";
import { splitDataset } from "../../kernels/ml/index.js";
import { NO_LEVEL } from "../../ml/examples.js";
import { measure } from "../../ml/metrics.js";
import { fit, score } from "../../ml/model.js";
import { LEARNERS } from "../../ml/settings.js";
import { splitExamples } from "../../ml/split.js";
import { openNotebook } from "../kernels/ml/notebook.js";
import { simulate } from "../ml/simulate.js";
import { publicData } from "../support/folders.js";
import { assertNear } from "../support/near.js";

function ask(question) {
  const plain = (_, value) => {
    if (value instanceof Uint16Array) return Array.from(value, (code) => (code === NO_LEVEL ? -1 : code));
    return ArrayBuffer.isView(value) ? Array.from(value) : value;
  };
  const script = fileURLToPath(new URL("scikit_learn.py", import.meta.url));
  // OpenMP's threads spin while they wait, which on a busy machine takes longer than the work.
  const env = { ...process.env, OMP_NUM_THREADS: "1" };
  return JSON.parse(
    execFileSync(process.env.ASSAY_TEST_PYTHON, [script], {
      input: JSON.stringify(question, plain),
      env,
      maxBuffer: 2 ** 28,
    }),
  );
}

/** Trains each learner and its counterpart on the same rows, and returns both scores of the test rows. */
async function compare({ train, test }, variants = LEARNERS.map((learner) => ({ learner }))) {
  const models = [];
  for (const settings of variants) models.push(await fit(train, settings));
  const theirs = ask({ train, test, all_settings: models.map(({ settings }) => settings) });
  const results = [];
  for (const [i, model] of models.entries()) {
    const both = [await score(model, test), Float64Array.from(theirs[i])];
    const [our, their] = both.map((scores) => measure(test.labels, scores).roc_auc);
    assertNear(our, their, 0.01, `The ROC AUC of ${JSON.stringify(variants[i])}`);
    results.push(both);
  }
  return results;
}

describe("beside scikit-learn", () => {
  it("every metric is the same on the same predictions, ties and sure answers included", () => {
    const chance = fc.oneof(
      fc.constantFrom(0, 0.25, 0.5, 0.75, 1),
      fc.double({ min: 0, max: 1, noNaN: true }),
    );
    const scoresOf = (scores) => fc.array(scores, { minLength: 1, maxLength: 60, size: "max" });
    const drawn = [chance, fc.constantFrom(0.2, 0.5), fc.constant(0.5)].flatMap((scores) =>
      fc.sample(fc.tuple(scoresOf(scores), scoresOf(scores), chance), { seed: 1, numRuns: 60 }),
    );
    const cases = drawn.map(([negatives, positives, threshold]) => ({
      labels: Uint8Array.from([...negatives.map(() => 0), ...positives.map(() => 1)]),
      scores: Float64Array.from([...negatives, ...positives]),
      threshold,
    }));
    const answers = ask({ cases });
    cases.forEach(({ labels, scores, threshold }, i) => {
      const ours = measure(labels, scores, threshold);
      assert.deepEqual(Object.keys(ours).sort(), Object.keys(answers[i]).sort());
      for (const [name, value] of Object.entries(ours))
        assertNear(value, answers[i][name], 1e-12, `${name} of case ${i}`);
    });
  });

  it("each learner is within 0.01 ROC AUC on simulated rows with categories and missing values, weighted or not", async () => {
    const variants = LEARNERS.flatMap((learner) => [{ learner }, { learner, classWeight: "balanced" }]);
    const results = await compare(splitExamples(simulate(15_000, { bend: 2 })), variants);
    // Logistic regression has one right answer, so its probabilities agree too.
    for (const [ours, theirs] of results.slice(0, 2))
      ours.forEach((chance, row) => assertNear(chance, theirs[row], 0.005));
  });

  describe("on public data", () => {
    let notebook;
    before(async () => (notebook = await openNotebook(20)));
    after(() => notebook.host.close());

    it("each learner is within 0.01 ROC AUC on PaySim", async function () {
      const frame = sql`
        SELECT *, round(newbalanceOrig + amount - oldbalanceOrg, 2) AS errorOrig FROM ${read(publicData(this, "paysim/paysim_51392.csv"))}`;
      const features = [
        "type",
        "amount",
        "oldbalanceOrg",
        "newbalanceOrig",
        "oldbalanceDest",
        "newbalanceDest",
        "errorOrig",
      ];
      await compare((await splitDataset(frame, { label: "isFraud", features })).splits);
    });

    it("each learner is within 0.01 ROC AUC on card payments", async function () {
      const frame = read(publicData(this, "transactions/synthetic_fraud_data_10000.csv"));
      const features = [
        "amount",
        "currency",
        "merchant_type",
        "card_type",
        "channel",
        "distance_from_home",
        "transaction_hour",
      ];
      await compare((await splitDataset(frame, { label: "is_fraud", features })).splits);
    });
  });
});
