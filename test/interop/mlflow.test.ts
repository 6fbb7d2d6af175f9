import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { compareModels, splitDataset, trainModels } from "../../kernels/ml/index.js";
import { FEATURES, openNotebook, QUICK } from "../kernels/ml/notebook.js";

const QUIET = { MLFLOW_DISABLE_TELEMETRY: "true", MLFLOW_SERVER_ENABLE_JOB_EXECUTION: "false" };

async function findFreePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

describe("with a real MLflow server", function () {
  this.timeout(300_000);
  let folder, server, notebook, candidates;

  function runsOf(experiment) {
    const script = fileURLToPath(new URL("mlflow_client.py", import.meta.url));
    return JSON.parse(
      execFileSync(process.env.ASSAY_TEST_PYTHON, [script, experiment], {
        env: { ...process.env, ...QUIET },
        stdio: "pipe",
      }),
    );
  }

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "assay-mlflow-"));
    const port = await findFreePort();
    const args = `-m mlflow server --host 127.0.0.1 --port ${port} --workers 1 --backend-store-uri sqlite:///mlflow.db`;
    // In a process group of its own, so that its workers end with it.
    server = spawn(process.env.ASSAY_TEST_PYTHON, args.split(" "), {
      cwd: folder,
      env: { ...process.env, ...QUIET },
      detached: true,
    });
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (log += text));

    notebook = await openNotebook();
    candidates = await trainModels(
      await splitDataset(notebook.frame, { label: "is_fraud", features: FEATURES }),
      QUICK,
    );
    process.env.MLFLOW_TRACKING_URI = `http://127.0.0.1:${port}/`;
    while (!(await fetch(`http://127.0.0.1:${port}/health`).catch(() => undefined))?.ok) {
      assert.equal(server.exitCode, null, log);
      await sleep(200);
    }
  });

  after(async () => {
    delete process.env.MLFLOW_TRACKING_URI;
    delete process.env.MLFLOW_EXPERIMENT_NAME;
    await notebook?.host.close();
    if (server.exitCode === null) {
      process.kill(process.platform === "win32" ? server.pid : -server.pid, "SIGKILL");
      await once(server, "exit");
    }
    rmSync(folder, { recursive: true, force: true });
  });

  it("each model is a finished run with its settings and metrics, and the registered one has its files", async () => {
    const comparison = await compareModels(candidates);
    const card = await comparison.register("fraud");
    assert.deepEqual(notebook.warnings(), []);

    const runs = runsOf("main.default");
    assert.deepEqual(runs.map(({ name }) => name).sort(), candidates.map(({ name }) => name).sort());
    for (const { name, status, params, metrics, tags, files, card: stored } of runs) {
      const { candidate, metrics: expected } = comparison.find(name);
      const isBest = candidate === comparison.best;
      assert.deepEqual(
        [status, params.learner, Number(params.threshold)],
        ["FINISHED", name, candidate.model.threshold],
      );
      assert.equal(Object.keys(metrics).length, 3 * 14);
      assert.deepEqual(
        [metrics.test_f1, metrics.validation_pr_auc],
        [expected.test.f1, expected.validation.pr_auc],
      );
      assert.deepEqual(
        [tags["assay.is_best"], tags["assay.trained_on"]],
        [String(isBest), "main.default.payments@v1"],
      );
      assert.deepEqual(
        [files, stored],
        isBest ? [["card.json", "model.json"], { format: 1, ...card }] : [[], null],
      );
    }
  });

  it("a named experiment is made once and then added to", async () => {
    process.env.MLFLOW_EXPERIMENT_NAME = "fraud & abuse/ü";
    await compareModels(candidates.slice(0, 1));
    await compareModels(candidates.slice(1, 3));
    assert.equal(runsOf("fraud & abuse/ü").length, 3);
  });
});
