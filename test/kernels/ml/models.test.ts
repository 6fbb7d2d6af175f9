import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { parse, View } from "vega";
import { compile } from "vega-lite";
import { sql } from "../../../index.js";
import {
  charts,
  compareModels,
  LEARNERS,
  loadModel,
  splitDataset,
  trainModels,
} from "../../../kernels/ml/index.js";
import { FEATURES, openNotebook, QUICK } from "./notebook.js";

describe("models in a notebook", () => {
  const roles = { label: "is_fraud", features: FEATURES };
  let notebook, dataset, candidates, comparison;
  before(async () => {
    notebook = await openNotebook();
    dataset = await splitDataset(notebook.frame, roles);
    candidates = await trainModels(dataset, QUICK);
    comparison = await compareModels(candidates);
  });
  after(() => notebook.host.close());

  it("gives every metric of each model and the baseline on each split, and marks the best on validation", async () => {
    const rows = await comparison.metrics().collect();
    assert.equal(rows.length, 5 * 3 * 14);
    const goals = rows
      .filter(({ split, metric }) => split === "validation" && metric === "pr_auc")
      .sort((a, b) => b.value - a.value);
    assert.deepEqual(
      goals.map(({ is_best }) => is_best),
      [true, false, false, false, false],
    );
    assert.deepEqual(goals.map(({ model }) => model).sort(), [...LEARNERS, "majority_baseline"].sort());
  });

  it("chooses the same model and threshold whatever the test rows say", async () => {
    const flipped = dataset.select(FEATURES);
    flipped.splits.test.labels = dataset.splits.test.labels.map((label) => 1 - label);
    const other = await compareModels(await trainModels(flipped, QUICK));
    assert.deepEqual(other.best.model, comparison.best.model);
    assert.ok(other.leaderboard()[0].roc_auc < 0.5);
  });

  it("registers a model with the table version that it learnt from, and scores a frame as it scores records", async () => {
    for (const { name } of candidates) {
      const { version } = await comparison.register("fraud", { model: name });
      const model = await loadModel("fraud");
      assert.deepEqual([model.card.version, model.card.settings.learner], [version, name]);
      assert.deepEqual(model.card.trained_on, [{ table: "main.default.payments", version: 1 }]);
      await model.score(notebook.frame, { keep: ["id"] }).saveAsTable("predictions");
      const saved = await sql`SELECT score, prediction FROM predictions ORDER BY id`.collect();
      assert.deepEqual(saved, await comparison.find(name).candidate.predict(notebook.payments));
    }
  });

  it("scores more rows than a batch, and no rows", async () => {
    const many = sql`SELECT p.*, copy FROM payments p CROSS JOIN range(70) AS copies(copy)`;
    const scored = comparison.best.score(many, { keep: ["id", "copy"] });
    const counts = sql`SELECT count(*) AS copies, count(DISTINCT score) AS scores FROM ${scored} GROUP BY id`;
    assert.deepEqual(
      await sql`SELECT copies, scores, count(*) AS ids FROM ${counts} GROUP BY 1, 2`.collect(),
      [{ copies: 70, scores: 1, ids: 1500 }],
    );
    const none = comparison.best.score(sql`SELECT * FROM payments WHERE false`);
    assert.deepEqual([await none.count(), (await none.columns()).at(-2).name], [0, "score"]);
  });

  it("keeps a personal column personal when it is carried through scoring", async () => {
    await sql`SELECT *, 'Ada Example' AS holder FROM payments`.saveAsTable("named", {
      tags: { holder: "personal" },
    });
    await comparison.best.score(sql`SELECT * FROM named`, { keep: ["id", "holder"] }).saveAsTable("scored");
    const [id, holder] = await notebook.host.withSession((session) =>
      session.sources("SELECT id, holder FROM scored"),
    );
    assert.deepEqual([id.personal, holder.personal], [false, true]);
  });

  it("names a feature that a frame lacks or has as another type", async () => {
    const score = (select) => comparison.best.score(sql`SELECT ${sql.raw(select)} FROM payments`).count();
    await assert.rejects(score("* EXCEPT (age)"), /no column "age"/);
    await assert.rejects(
      score("* EXCEPT (shop), 3 AS shop"),
      /learnt "shop" as text, and this frame has it as int/,
    );
    await assert.rejects(score("*, 1 AS score"), /adds the column "score"/);
  });

  it("compares models on fewer features, but none of other rows or of one name", async () => {
    const fewer = await trainModels(dataset.select(["amount"]), {
      ...QUICK,
      learners: ["linear_svm"],
      suffix: "_selected",
    });
    const { model, features } = (await compareModels([...fewer, ...candidates])).leaderboard().at(-2);
    assert.deepEqual([model, features], ["linear_svm_selected", 1]);
    await assert.rejects(compareModels([...candidates, ...candidates]), /same name/);
    const others = await trainModels(await splitDataset(notebook.frame, { ...roles, seed: 1 }), {
      ...QUICK,
      suffix: "_2",
    });
    await assert.rejects(compareModels([...candidates, ...others]), /only on the same rows/);
  });

  it("shows its progress in one line, and stops on an interrupt", async () => {
    notebook.shown.length = 0;
    const endless = {
      learners: ["gradient_boosting"],
      trials: 1000,
      settings: { gradient_boosting: { trees: 10_000 } },
    };
    const training = trainModels(dataset, endless);
    while (notebook.shown.length < 2) await sleep(20);
    notebook.host.interrupt();
    await assert.rejects(training, { name: "Interrupted" });
    const [first, second] = notebook.shown;
    assert.match(first.data["text/plain"], /^Training: gradient_boosting [█░]{20} tree \d+ of 10000$/);
    assert.deepEqual([first.update, second.update, second.id], [false, true, first.id]);
  });

  it("warns and goes on when the MLflow server hangs up", async () => {
    const server = createServer((socket) => socket.once("data", () => socket.destroy())).listen(
      0,
      "127.0.0.1",
    );
    await once(server, "listening");
    process.env.MLFLOW_TRACKING_URI = `http://ada:hunter2@127.0.0.1:${server.address().port}`;
    notebook.warnings();
    try {
      assert.equal((await compareModels(candidates)).best, comparison.best);
    } finally {
      delete process.env.MLFLOW_TRACKING_URI;
      server.close();
    }
    assert.match(
      notebook.warnings().join(),
      /^Logging to MLFLOW_TRACKING_URI failed: 127\.0\.0\.1:\d+ does not answer/,
    );
  });

  it("draws each chart with no warning from Vega-Lite", async () => {
    const { best } = comparison;
    const { true_negatives } = comparison.results[0].metrics.test;
    const expected = [
      [charts.leaderboard(comparison), "majority_baseline"],
      [charts.roc(comparison), "false positive rate"],
      [charts.precisionRecall(comparison), "random_forest"],
      [charts.confusion(comparison), `>${true_negatives}<`],
      [charts.importances(await best.importances()), ">amount<"],
      [charts.reasons(best.explain({ ...notebook.payments[0], age: null })), "age = null"],
    ];
    const logger = { level: () => logger, warn: assert.fail, error: assert.fail, info() {}, debug() {} };
    for (const [spec, text] of expected) {
      const svg = await new View(parse(compile(spec, { logger }).spec), { renderer: "none" }).toSVG();
      assert.ok(svg.includes(text) && !svg.includes("NaN"), text);
    }
  });
});
