import { parentPort, workerData } from "node:worker_threads";
import { type Job, runLane } from "./jobs.js";
import type { Lane } from "./lanes.js";

const { job, lane } = workerData as { job: Job; lane: Lane };
for (const step of runLane(job, lane)) if (step) parentPort?.postMessage(step);
