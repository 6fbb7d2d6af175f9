// Trains on the same simulated rows as scikit-learn and LightGBM, with the same settings and cores.
// Only training is timed, with its binning or scaling. Quality is measured on a quarter as many new rows.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { measure as measureScores } from "../../ml/metrics.ts";
import { fit, score } from "../../ml/model.ts";
import { Random } from "../../ml/random.ts";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { REPO, timeProcess } from "./process.ts";
import { pythonWith } from "./python.ts";

const FEATURES = 28;

const contests = [
  {
    settings: {
      learner: "gradient_boosting",
      trees: 100,
      maxLeaves: 31,
      learningRate: 0.1,
      minLeafRows: 20,
      l2: 1,
    },
    peers: { LightGBM: { atMost: 2 }, "scikit-learn": undefined },
  },
  {
    settings: { learner: "random_forest", trees: 20, maxDepth: 16, minLeafRows: 1, featureShare: "sqrt" },
    peers: { "scikit-learn": { atMost: 1 } },
  },
  { settings: { learner: "logistic_regression", l2: 1 }, peers: { "scikit-learn": undefined } },
  { settings: { learner: "linear_svm", l2: 1 }, peers: { "scikit-learn": undefined } },
];

export default async function ({ runs = 3, sizes = [1_000_000] }) {
  const python = await pythonWith("learners", ["scikit-learn==1.9.1", "lightgbm==4.7.0"]);
  for (const rows of sizes) {
    const folder = makeFolder();
    const [train, test] = [simulate(rows, 1), simulate(Math.ceil(rows / 4), 2)];
    save(train, join(folder, "train"));
    save(test, join(folder, "test"));

    for (const { settings, peers } of contests) {
      const contenders = { Assay: () => trainOurs(settings, train, test) };
      for (const peer of Object.keys(peers)) {
        const args = [join(REPO, "test/bench/learners.py"), folder, peer, JSON.stringify(settings)];
        contenders[peer] = async () => JSON.parse((await timeProcess(python, args)).stdout);
      }
      const { Assay, ...others } = await measure(`${settings.learner} on ${rows} rows`, contenders, { runs });
      for (const [peer, { seconds, auc }] of Object.entries(others)) {
        console.log(`  ROC AUC ${Assay.auc.toFixed(4)}, and ${auc.toFixed(4)} for ${peer}`);
        assert.ok(Assay.auc > auc - 0.005, "The time means nothing, because the model is worse.");
        if (peers[peer]) reportTarget(`times ${peer}'s time`, Assay.seconds / seconds, peers[peer]);
      }
    }
  }
}

async function trainOurs(settings, train, test) {
  const started = performance.now();
  const model = await fit(train, settings);
  const seconds = (performance.now() - started) / 1000;
  return { seconds, auc: measureScores(test.labels, await score(model, test)).roc_auc };
}

/** Normal features, of which twelve decide the label through slopes, products and steps. */
function simulate(rows, seed) {
  const random = new Random(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const x = Array.from({ length: FEATURES }, () => new Float32Array(rows).map(normal));
  const labels = new Uint8Array(rows).map((_, i) => {
    const slopes = x[0][i] - 0.7 * x[1][i] + 0.4 * x[2][i] + 0.2 * x[3][i];
    const bends =
      x[4][i] * x[5][i] + Math.sin(2 * x[6][i]) + 0.5 * x[7][i] ** 2 - Math.abs(x[8][i] - x[9][i]);
    const logOdds = slopes + bends + 2 * +(x[10][i] > 0.5 && x[11][i] < 0) - 1.5;
    return +(random.next() < 1 / (1 + Math.exp(-logOdds)));
  });
  return { rows, labels, columns: x.map((values, i) => ({ kind: "number", name: `x${i}`, values })) };
}

function save({ columns, labels }, path) {
  writeFileSync(`${path}.x`, Buffer.concat(columns.map(({ values }) => new Uint8Array(values.buffer))));
  writeFileSync(`${path}.y`, labels);
}
