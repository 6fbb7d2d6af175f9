// What Assay costs when there is no work to do.
import assert from "node:assert/strict";
import { startKernel } from "../../kernels/client/kernel.ts";
import { startNamedKernel } from "../../kernels/jupyter/start.ts";
import { makeFolder } from "../support/folders.ts";
import { measure, reportTarget } from "./measure.ts";
import { REPO, timeBundle, timeProcess } from "./process.ts";

const CHAIN = 100;

export default async function ({ runs = 7 }) {
  const cwd = makeFolder({
    "empty.nb.ts": "// Databricks notebook source\nvoid 0;\n",
    "bundle.yml": JSON.stringify({
      bundle: { name: "empty" },
      resources: { jobs: { one: chain(1), many: chain(CHAIN + 1) } },
    }),
  });
  const { Assay, tslab } = await measure(
    "kernel start to first result",
    {
      Assay: () =>
        timeFirstResult(() => startKernel({ command: [process.execPath, `${REPO}dist/kernel.js`], cwd })),
      tslab: () => timeFirstResult(() => startNamedKernel("tslab", { cwd }, new AbortController().signal)),
    },
    { runs },
  );
  reportTarget("times faster", tslab.seconds / Assay.seconds, { atLeast: 5 });

  const times = await measure(
    "empty jobs",
    {
      "node -e 0": () => timeProcess(process.execPath, ["-e", "0"]),
      "1 task": () => timeBundle(["run", "one"], { cwd }),
      [`${CHAIN + 1} tasks in a chain`]: () => timeBundle(["run", "many"], { cwd }),
    },
    { runs },
  );
  const [node, one, many] = Object.values(times).map(({ seconds }) => seconds);
  reportTarget("a job of one empty cell, in starts of Node", one / node, { atMost: 20 });
  reportTarget("one more task, in starts of Node", (many - one) / CHAIN / node, { atMost: 1 });
}

function chain(length) {
  const tasks = Array.from({ length }, (_, i) => ({
    task_key: `t${i}`,
    depends_on: i > 0 ? [{ task_key: `t${i - 1}` }] : [],
    notebook_task: { notebook_path: "empty.nb.ts" },
  }));
  return { tasks };
}

async function timeFirstResult(start) {
  const started = performance.now();
  const kernel = await start();
  const outputs = [];
  await kernel.execute("const answer: number = 6 * 7; answer", {
    onOutput: ({ output }) => outputs.push(output),
  });
  const seconds = (performance.now() - started) / 1000;
  await kernel.shutdown();
  assert.match(JSON.stringify(outputs), /42/);
  return { seconds };
}
