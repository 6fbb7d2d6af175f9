import assert from "node:assert/strict";
import { findCorrelations } from "../../ml/correlation.js";
import { findImportances } from "../../ml/importance.js";
import { findLeaks } from "../../ml/leaks.js";
import { fit, score } from "../../ml/model.js";
import { findEffects } from "../../ml/reasons.js";
import { fromRecords } from "../../ml/records.js";
import { LEARNERS } from "../../ml/settings.js";
import { splitExamples } from "../../ml/split.js";
import { toMatrix } from "../../ml/trees/matrix.js";
import { descend, LEAF, NODE_SIZE } from "../../ml/trees/tree.js";
import { assertNear } from "../support/near.js";
import { categories, examplesOf, numbers, simulate } from "./simulate.js";

const train = simulate(4000);
const small = { random_forest: { trees: 20, maxDepth: 7 }, gradient_boosting: { trees: 20 } };
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Shapley values by their definition: the mean of what a feature adds, over every order of revealing them. */
function shapleyByDefinition({ nodes, sets, values, covers }, bins, count) {
  function expected(known, node = 0) {
    const [feature, left] = nodes.subarray(node * NODE_SIZE);
    if (feature === LEAF) return values[node];
    if (known.includes(feature)) return expected(known, descend({ nodes, sets }, node, bins));
    return sum([left, left + 1].map((child) => covers[child] * expected(known, child))) / covers[node];
  }
  const ordersOf = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((item) =>
          ordersOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
        );
  const features = [...Array(count).keys()];
  const orders = ordersOf(features);
  const gain = (order, i) => expected(order.slice(0, i + 1)) - expected(order.slice(0, i));
  return features.map(
    (feature) => sum(orders.map((order) => gain(order, order.indexOf(feature)))) / orders.length,
  );
}

describe("explaining a model", () => {
  for (const learner of LEARNERS) {
    it(`gives reasons that add up to the score of ${learner}, and importances that leave noise out`, async () => {
      const model = await fit(train, { learner, ...small[learner] });
      for (const record of [
        ...train.records.slice(0, 5),
        { amount: null, shop: "zoo", age: null, hour: 1, noise: 0 },
      ]) {
        const inputs = fromRecords(model.features, [record]);
        const [{ unit, base, effects }, [chance]] = [findEffects(model, inputs), await score(model, inputs)];
        assertNear(base + sum(effects), unit === "probability" ? chance : Math.log(chance / (1 - chance)));
      }
      const importances = await findImportances(model, simulate(3000, { seed: 2 }));
      assert.deepEqual(
        importances.slice(0, 3).map(({ feature }) => feature),
        ["amount", "shop", "age"],
      );
      for (const { importance } of importances.slice(3)) assertNear(importance, 0, 0.01);
    });
  }

  it("gives a tree's exact Shapley values", async () => {
    const model = await fit(train, { learner: "random_forest", trees: 1, maxDepth: 8 });
    for (const record of train.records.slice(0, 4)) {
      const inputs = fromRecords(model.features, [record]);
      const expected = shapleyByDefinition(
        model.predictor.trees[0],
        toMatrix(inputs, model.features).bins,
        5,
      );
      findEffects(model, inputs).effects.forEach((effect, i) => assertNear(effect, expected[i]));
    }
  });

  it("correlates numbers and categories with the label", () => {
    const examples = examplesOf(
      [0, 0, 1, 1],
      numbers("falling", [4, 3, 2, 1]),
      categories("kind", ["a", "b", "b", "c"]),
      numbers("flat", [1, 1, 1, 1]),
    );
    const [falling, kind, flat] = findCorrelations(examples);
    assert.deepEqual(
      [falling.feature, kind.feature, flat],
      ["falling", "kind", { feature: "flat", correlation: 0 }],
    );
    assertNear(falling.correlation, -2 / Math.sqrt(5));
    assertNear(kind.correlation, Math.SQRT1_2);
  });
});

describe("finding leaks", () => {
  const labels = [...train.labels];
  const leaksWith = (...columns) =>
    findLeaks(splitExamples({ ...train, columns: [...train.columns, ...columns] }));

  it("passes honest features, and one with a different value in each row", () => {
    assert.deepEqual(
      leaksWith(
        numbers(
          "serial",
          labels.map((_, i) => i),
        ),
      ),
      [],
    );
  });

  it("reports a feature that ranks the rows almost perfectly", () => {
    const refund = numbers(
      "refund",
      labels.map((label, i) => label * 1000 + (i % 900)),
    );
    assert.match(
      leaksWith(refund)
        .map(({ feature, evidence }) => `${feature}: ${evidence}`)
        .join(),
      /^refund: alone it reaches a ROC AUC of (1|0\.99)/,
    );
  });

  it("reports a value that only positives have", () => {
    const marked = labels.map((label, i) => label * +(i % 3 === 0));
    const leaks = leaksWith(
      numbers("blocked", marked),
      categories(
        "status",
        marked.map((mark) => (mark ? "disputed" : "open")),
      ),
    );
    assert.deepEqual(
      leaks.map(({ feature, evidence }) => `${feature}: ${evidence.split(",")[0]}`),
      [
        "blocked: every row where it is above 0.5 is positive",
        'status: every row where it is "disputed" is positive',
      ],
    );
  });
});
