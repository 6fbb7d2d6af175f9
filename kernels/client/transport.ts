import type { Message } from "../messages.js";

/** A running kernel, and the way that messages reach it. */
export interface Transport {
  readonly process: KernelProcess;
  send(message: Message): void;
  /** Takes one listener, before anything is sent. */
  listen(listener: (message: Message) => void): void;
  interrupt(): void;
}

export interface KernelProcess {
  /** Resolves with a sentence that says how the process ended. */
  readonly ended: Promise<string>;
  /** Gets what the process writes straight to its standard streams, as native code and child processes do. */
  onOutput?: (stream: "stdout" | "stderr", text: string) => void;
  /** Ends the process and all that it started. */
  kill(): void;
}
