import assert from "node:assert/strict";
import fc from "fast-check";
import { measure, measureRanking } from "../../ml/metrics.js";
import { rank, traceCurve } from "../../ml/ranking.js";
import { chooseThreshold } from "../../ml/threshold.js";
import { assertNear } from "../support/near.js";

const labels = Uint8Array.of(1, 1, 0, 1, 0, 0, 1, 0, 0, 0);
const scores = Float64Array.of(0.9, 0.8, 0.8, 0.6, 0.5, 0.4, 0.3, 0.3, 0.2, 0.1);
const ranking = rank(labels, scores);

/** Rankings with both classes and many ties. */
const tenths = fc
  .array(fc.integer({ min: 0, max: 10 }), { minLength: 1 })
  .map((list) => Float64Array.from(list, (n) => n / 10).sort());
const rankings = fc.record({ positives: tenths, negatives: tenths });
const check = (property) => fc.assert(fc.property(rankings, property), { seed: 1 });

describe("metrics", () => {
  it("match a case worked by hand, where a score at the threshold is positive", () => {
    const chances = [0.9, 0.8, 0.2, 0.6, 0.5, 0.6, 0.3, 0.7, 0.8, 0.9];
    const expected = {
      true_positives: 3,
      false_positives: 2,
      true_negatives: 4,
      false_negatives: 1,
      accuracy: 0.7,
      precision: 3 / 5,
      recall: 3 / 4,
      f1: 6 / 9,
      weighted_precision: 0.4 * (3 / 5) + 0.6 * (4 / 5),
      weighted_recall: 0.7,
      weighted_f1: 0.4 * (6 / 9) + 0.6 * (8 / 11),
      roc_auc: (6 + 5.5 + 5 + 2.5) / 24,
      pr_auc: (1 + 2 / 3 + 3 / 4 + 4 / 8) / 4,
      log_loss: -Math.log(chances.reduce((product, chance) => product * chance)) / 10,
    };
    const found = measure(labels, scores, 0.5);
    assert.deepEqual(Object.keys(found).sort(), Object.keys(expected).sort());
    for (const [name, value] of Object.entries(expected)) assertNear(found[name], value, 1e-12, name);
  });

  it("give a ROC AUC equal to the share of pairs in the right order", () =>
    check(({ positives, negatives }) => {
      const wins = [...positives].flatMap((p) => [...negatives].map((n) => (Math.sign(p - n) + 1) / 2));
      assertNear(
        measureRanking({ positives, negatives }, 0.5).roc_auc,
        wins.reduce((a, b) => a + b) / wins.length,
      );
    }));

  it("stay finite when nothing is predicted positive and a sure answer is wrong", () => {
    const { precision, f1, log_loss } = measure(Uint8Array.of(1, 0), Float64Array.of(0, 0));
    assert.deepEqual([precision, f1], [0, 0]);
    assertNear(log_loss, (52 * Math.LN2) / 2);
  });

  it("trace a curve of few points that ends with every row flagged", () => {
    const spread = (power) => Float64Array.from({ length: 50_000 }, (_, i) => (i / 50_000) ** power);
    const points = traceCurve({ positives: spread(0.3), negatives: spread(3) });
    assert.ok(points.length > 100 && points.length < 400, String(points.length));
    assert.deepEqual(points.at(-1), { threshold: 0, recall: 1, precision: 0.5, false_positive_rate: 1 });
  });
});

describe("the choice of threshold", () => {
  for (const metric of ["f1", "accuracy"]) {
    it(`gives the best ${metric} that any threshold gives`, () =>
      check((ranking) => {
        const all = [...ranking.positives, ...ranking.negatives, 2].map(
          (cut) => measureRanking(ranking, cut)[metric],
        );
        assert.equal(measureRanking(ranking, chooseThreshold(ranking, metric))[metric], Math.max(...all));
      }));
  }

  it("follows a floor on precision or recall, or a cost, and stands halfway between scores", () => {
    assertNear(chooseThreshold(ranking, { minPrecision: 0.9 }), 0.85);
    assertNear(chooseThreshold(ranking, { minPrecision: 0.7 }), 0.55);
    assertNear(chooseThreshold(ranking, { minRecall: 1 }), 0.25);
    assertNear(chooseThreshold(ranking, { missCost: 10 }), 0.25);
    assertNear(chooseThreshold(ranking, { missCost: 0.1 }), 0.85);
    assert.equal(chooseThreshold(ranking, 0.42), 0.42);
  });
});
