// A thread that listens to the client while the main thread may be spinning in a user's loop.
// A byte on the pipe asks for an interrupt. The end of the pipe means that the client is gone.
import { Socket } from "node:net";
import { parentPort, workerData } from "node:worker_threads";

/** How long the main thread may take to answer before its JavaScript is stopped by force. */
const PATIENCE_MS = 300;

/** The main thread sets this to 0 when it takes an interrupt. */
const unanswered = new Int32Array(workerData as SharedArrayBuffer);

const pipe = new Socket({ fd: 4, readable: true });
pipe.on("error", () => undefined);
pipe.on("close", () => process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL"));
pipe.on("data", () => {
  if (Atomics.exchange(unanswered, 0, 1) === 1) return;
  parentPort?.postMessage("interrupt");
  setTimeout(() => void insist(), PATIENCE_MS);
});

async function insist(): Promise<void> {
  if (Atomics.load(unanswered, 0) === 0) return;
  const { Session } = await import("node:inspector");
  const inspector = new Session();
  inspector.connectToMainThread();
  inspector.post("Runtime.terminateExecution", () => {
    inspector.disconnect();
    setTimeout(() => void insist(), PATIENCE_MS);
  });
}
