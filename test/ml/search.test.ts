import assert from "node:assert/strict";
import { assess, assessBaseline } from "../../ml/assess.js";
import { countPositives } from "../../ml/examples.js";
import { Random } from "../../ml/random.js";
import { search } from "../../ml/search.js";
import { splitExamples } from "../../ml/split.js";
import { assertNear } from "../support/near.js";
import { simulate } from "./simulate.js";

const settings = { random_forest: { trees: 10 }, gradient_boosting: { trees: 10 } };

describe("the search", () => {
  const splits = splitExamples(simulate(3000));

  it("tries different settings up to its budget, and keeps each learner's best on the validation rows", async () => {
    for (const { trials, validation, model } of await search(splits, { trials: 3, settings })) {
      assert.equal(new Set(trials.map((trial) => JSON.stringify(trial.settings))).size, 3);
      assert.equal(validation.pr_auc, Math.max(...trials.map((trial) => trial.validation.pr_auc)));
      assert.deepEqual(trials.find((trial) => trial.validation === validation).settings, model.settings);
    }
  });

  it("gives each learner one trial when there is no time for more", async () => {
    const finalists = await search(splits, { seconds: 0, settings });
    assert.deepEqual(
      finalists.map(({ trials }) => trials.length),
      [1, 1, 1, 1],
    );
  });

  it("tries the given choices, the first first, and ends when they run out", async () => {
    const choices = { linear_svm: { l2: [5, 7], classWeight: 2 } };
    const [{ trials }] = await search(splits, { learners: ["linear_svm"], trials: 1e9, settings: choices });
    assert.deepEqual(
      trials.map(({ settings }) => [settings.l2, settings.classWeight]),
      [
        [5, 2],
        [7, 2],
      ],
    );
  });

  it("fits preprocessing on the training rows alone", async () => {
    const [{ model }] = await search(splits, { learners: ["logistic_regression"], trials: 1 });
    const { values } = splits.train.columns[0];
    assertNear(model.features[0].mean, values.reduce((sum, value) => sum + value) / values.length);
  });

  it("names a wrong option before it trains anything", async () => {
    await assert.rejects(search(splits, { learners: ["xgboost"] }), /learners\.0.*"gradient_boosting"/);
    await assert.rejects(search(splits, { threshold: "best" }), /threshold: expected a number from 0 to 1/);
    await assert.rejects(
      search(splits, { settings: { random_forest: { trees: [5, -1] } } }),
      /random_forest: trees/,
    );
  });

  it("finds nothing on the test rows when the labels are shuffled, however well it fits the training rows", async () => {
    const examples = simulate(15_000);
    const shuffled = splitExamples({
      ...examples,
      labels: Uint8Array.from(new Random(9).shuffle([...examples.labels])),
    });
    for (const finalist of await search(shuffled, { trials: 1, settings })) {
      const { metrics } = await assess(finalist, shuffled);
      assertNear(metrics.test.roc_auc, 0.5, 0.04, finalist.settings.learner);
      if (finalist.settings.learner === "random_forest") assert.ok(metrics.train.roc_auc > 0.8);
    }
  });

  it("has a baseline that always answers with the majority", () => {
    const { accuracy, recall, roc_auc, pr_auc } = assessBaseline(splits).test;
    const share = countPositives(splits.test.labels) / splits.test.rows;
    assertNear(accuracy, 1 - share);
    assertNear(pr_auc, share);
    assert.deepEqual([recall, roc_auc], [0, 0.5]);
  });
});
