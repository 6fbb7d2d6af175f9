import assert from "node:assert/strict";
import { measure } from "../../ml/metrics.js";
import { fit, score } from "../../ml/model.js";
import { Random, sequence } from "../../ml/random.js";
import { fromRecords } from "../../ml/records.js";
import { LEARNERS } from "../../ml/settings.js";
import { assertNear } from "../support/near.js";
import { categories, examplesOf, numbers, simulate } from "./simulate.js";

const TREES = ["random_forest", "gradient_boosting"];
const modest = {
  random_forest: { trees: 30, minLeafRows: 20 },
  gradient_boosting: { trees: 60, maxLeaves: 6 },
};
const fitModest = (examples, learner, more = {}) => fit(examples, { learner, ...modest[learner], ...more });
const scoreRecords = (model, records) => score(model, fromRecords(model.features, records));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe("learners", () => {
  const [train, test] = [simulate(6000), simulate(4000, { seed: 2 })];

  for (const learner of LEARNERS) {
    describe(learner, () => {
      let model;
      before(async () => (model = await fitModest(train, learner)));

      it("comes close to the true chances, which no model can beat", async () => {
        const [found, ideal] = [
          measure(test.labels, await score(model, test)),
          measure(test.labels, test.chances),
        ];
        assertNear(found.roc_auc, ideal.roc_auc, 0.015);
        assertNear(found.log_loss, ideal.log_loss, 0.025);
      });

      it("learns that a missing value means something", async () => {
        const payment = { amount: 110, shop: "market", hour: 12, noise: 0 };
        const [known, missing] = await scoreRecords(model, [
          { ...payment, age: 40 },
          { ...payment, age: null },
        ]);
        assert.ok(missing > 2 * known, `${missing} against ${known}`);
      });

      it("scores an unseen category, and values that were never missing or as large in training", async () => {
        const payment = { amount: 100, shop: "market", age: 40, hour: 12, noise: 0 };
        const changes = [
          { shop: "zoo" },
          { shop: null },
          { amount: null },
          { amount: Infinity },
          { amount: 3e38, noise: -3e38 },
        ];
        const [unseen, none, ...others] = await scoreRecords(
          model,
          changes.map((change) => ({ ...payment, ...change })),
        );
        assert.equal(unseen, none);
        for (const chance of [unseen, ...others]) assert.ok(chance >= 0 && chance <= 1, String(chance));
      });

      it("finds more of the rare class when the classes are balanced", async () => {
        const balanced = await fitModest(train, learner, { classWeight: "balanced" });
        if (learner === "linear_svm") return assert.notDeepEqual(balanced.predictor, model.predictor); // Calibration undoes the shift.
        const recallOf = async (model) => measure(test.labels, await score(model, test)).recall;
        assert.ok((await recallOf(balanced)) > (await recallOf(model)) + 0.2);
      });

      it("gives the share of positives when the features never vary", async () => {
        const labels = Array.from({ length: 400 }, (_, i) => +(i % 4 === 0));
        const flat = examplesOf(
          labels,
          numbers(
            "same",
            labels.map(() => 7),
          ),
          numbers(
            "empty",
            labels.map(() => NaN),
          ),
        );
        assertNear((await score(await fitModest(flat, learner), flat))[0], 0.25, 0.02);
      });

      it("refuses rows of one class", () =>
        assert.rejects(
          fitModest(examplesOf([0, 0], numbers("x", [1, 2])), learner),
          /both classes, and 0 of 2 rows/,
        ));
    });
  }

  it("recovers the true coefficients with logistic regression, on more rows than its Hessian uses", async () => {
    const { predictor, features } = await fit(simulate(120_000), { learner: "logistic_regression" });
    const [[amount], shops, [, ageMissing], , [noise]] = predictor.weights;
    const shop = (name) => shops[features[1].levels.indexOf(name) + 1];
    assertNear(amount / features[0].deviation, 1 / 20, 0.001);
    assertNear(shop("casino") - shop("market"), 2, 0.1);
    assertNear(ageMissing, 2, 0.1);
    assertNear(noise, 0, 0.03);
  });

  it("fits a linear model with too many weights to factor", async () => {
    const random = new Random(3);
    const draw = (name) =>
      categories(
        name,
        Array.from({ length: 8000 }, () => `level ${random.below(250)}`),
      );
    const columns = [draw("a"), draw("b"), draw("c")];
    const wide = examplesOf(
      Array.from(columns[1].values, (code) => code % 2),
      ...columns,
    );
    const scores = await score(await fit(wide, { learner: "logistic_regression" }), wide);
    assert.equal(measure(wide.labels, scores).accuracy, 1);
    assertNear(mean(scores), mean(wide.labels), 1e-3); // Where the intercept's gradient is zero.
  });

  for (const learner of TREES) {
    it(`${learner} follows a bend that a line cannot`, async () => {
      const [bent, later] = [simulate(6000, { bend: 3 }), simulate(4000, { bend: 3, seed: 2 })];
      const aucOf = async (learner) =>
        measure(later.labels, await score(await fitModest(bent, learner), later)).roc_auc;
      assert.ok((await aucOf(learner)) > (await aucOf("logistic_regression")) + 0.04);
    });

    it(`${learner} parts any subset of levels in one split`, async () => {
      const codes = Array.from(sequence(4000), (i) => i % 40);
      const examples = examplesOf(
        codes.map((code) => +(code % 3 === 0)),
        categories("code", codes.map(String)),
      );
      const stump = learner === "random_forest" ? { maxDepth: 1 } : { maxLeaves: 2 };
      const model = await fit(examples, { learner, trees: 1, ...stump });
      assert.equal(measure(examples.labels, await score(model, examples)).roc_auc, 1);
    });

    it(`${learner} grows the same trees on one thread as on three`, async () => {
      const [many, settings] = [simulate(61_000), { learner, trees: 4, classWeight: "balanced" }];
      assert.deepEqual(await fit(many, settings, { threads: 3 }), await fit(many, settings, { threads: 1 }));
    });

    for (const threads of [1, 2]) {
      it(`${learner} reports each tree and stops when asked, on ${threads} thread(s)`, async () => {
        const [controller, seen] = [new AbortController(), []];
        const onProgress = ({ done, total }) =>
          seen.push(`${done}/${total}`) === 2 && controller.abort(new Error("enough"));
        const training = fit(
          simulate(40_000),
          { learner, trees: 10_000 },
          { threads, onProgress, signal: controller.signal },
        );
        await assert.rejects(training, /enough/);
        assert.deepEqual(seen.slice(0, 2), ["1/10000", "2/10000"]);
      });
    }
  }

  it("scores the same on several threads", async () => {
    const [model, many] = [await fitModest(train, "random_forest", { trees: 3 }), simulate(160_001)];
    assert.deepEqual(await score(model, many, { threads: 2 }), await score(model, many, { threads: 1 }));
  });

  it("grows another forest from another seed", async () => {
    const grow = async (seed) => (await fit(train, { learner: "random_forest", trees: 1, seed })).predictor;
    assert.deepEqual(await grow(1), await grow(1));
    assert.notDeepEqual(await grow(1), await grow(2));
  });

  it("names a setting that is unknown or out of range", async () => {
    await assert.rejects(
      fit(train, { learner: "random_forest", depth: 3 }),
      /settings of random_forest.*"depth"/,
    );
    await assert.rejects(
      fit(train, { learner: "gradient_boosting", learningRate: 0 }),
      /learningRate: Too small/,
    );
  });
});
