// The kernel's process. `kernels/client/ipc.ts` starts it.
import { Worker } from "node:worker_threads";
import * as api from "../../index.js";
import type { Message } from "../messages.js";
import { packagePath } from "../package.js";
import { KernelServer } from "./server.js";
import { watchTimers } from "./timers.js";

const send = process.send?.bind(process);
if (!send)
  throw new Error("The kernel is started by its client. To use it in Jupyter, run `bundle kernel install`.");

Object.assign(globalThis, api);
Error.stackTraceLimit = 50;
watchTimers();

const server = new KernelServer((message) => send(message, () => undefined));
process.on("message", (message) => server.receive(message as Message));
process.on("uncaughtException", (error) => server.reportStray(error));
process.on("unhandledRejection", (error) => server.reportStray(error));

const unanswered = new SharedArrayBuffer(4);
new Worker(packagePath("dist", "lifeline.js"), { workerData: unanswered, stdout: true, stderr: true }).on(
  "message",
  () => {
    Atomics.store(new Int32Array(unanswered), 0, 0);
    server.interrupt();
  },
);
