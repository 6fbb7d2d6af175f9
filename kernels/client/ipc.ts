import type { Duplex } from "node:stream";
import type { Message } from "../messages.js";
import { type ProcessOptions, spawnKernel } from "./process.js";
import type { Transport } from "./transport.js";

/** What `typescript/modules.ts` needs to load the user's files. */
const NODE_FLAGS = [
  "--experimental-vm-modules",
  "--experimental-import-meta-resolve",
  "--disable-warning=ExperimentalWarning",
];

/** Starts Assay's kernel. Messages go over Node's IPC, and interrupts over the pipe that `lifeline.ts` reads. */
export function startIpcTransport(options: ProcessOptions): Transport {
  const command = options.command.toSpliced(1, 0, ...NODE_FLAGS);
  const kernel = spawnKernel({ ...options, command }, ["ipc", "pipe"]);
  const lifeline = kernel.child.stdio[4] as Duplex;
  // A write to a kernel that has just died fails, and `ended` reports the death itself.
  const ignore = () => undefined;
  lifeline.on("error", ignore).resume();
  return {
    process: kernel,
    send(message) {
      if (kernel.child.connected) kernel.child.send(message, ignore);
    },
    listen: (listener) => void kernel.child.on("message", (message) => listener(message as Message)),
    interrupt: () => void lifeline.write("!"),
  };
}
