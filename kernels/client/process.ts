import { type ChildProcess, spawn, type StdioOptions } from "node:child_process";
import { createRedact } from "../secrets.js";
import type { KernelProcess } from "./transport.js";

export interface ProcessOptions {
  /** The program and its arguments. */
  command: string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

/** How much of the standard error is kept to explain a sudden end. */
const TAIL_LENGTH = 4000;

/** Starts a kernel in a process group of its own: a terminal's Ctrl-C misses it, and one kill ends it all. */
export function spawnKernel(
  { command: [program = "", ...args], cwd, env }: ProcessOptions,
  extraStdio: ("ipc" | "pipe")[] = [],
): KernelProcess & { child: ChildProcess } {
  const grouped = process.platform !== "win32";
  const stdio: StdioOptions = ["ignore", "pipe", "pipe", ...extraStdio];
  const child = spawn(program, args, { cwd, env, stdio, detached: grouped, windowsHide: true });
  const redact = createRedact(env);
  let tail = "";
  let gone = false;

  function kill() {
    if (gone || child.pid === undefined) return;
    try {
      process.kill(grouped ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // Nothing is left of it.
    }
  }

  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => {
      if (child.pid === undefined) resolve(`The kernel could not start: ${error.message}.`);
    });
    child.on("exit", (code, signal) => {
      kill();
      gone = true;
      // The streams usually close at once, but a daemon that the kernel started may hold them open.
      const timer = setTimeout(() => child.stdio.forEach((stream) => stream?.destroy()), 200);
      child.on("close", () => {
        clearTimeout(timer);
        resolve(describeEnd(code, signal, tail));
      });
    });
  });
  process.on("exit", kill);
  void ended.then(() => process.off("exit", kill));

  const kernel: KernelProcess & { child: ChildProcess } = { child, ended, kill };
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.setEncoding("utf8").on("data", (chunk: string) => {
      const text = redact(chunk);
      if (name === "stderr") tail = (tail + text).slice(-TAIL_LENGTH);
      kernel.onOutput?.(name, text);
    });
  }
  return kernel;
}

function describeEnd(code: number | null, signal: NodeJS.Signals | null, stderr: string): string {
  if (/heap out of memory|OOMErrorHandler|FatalProcessOutOfMemory/.test(stderr)) {
    return "The kernel ran out of memory. Leave large results in SQL, or raise the limit with NODE_OPTIONS=--max-old-space-size=<MiB>.";
  }
  if (signal === "SIGKILL")
    return "The kernel was killed (SIGKILL), perhaps because the machine ran out of memory.";
  const how = signal ? `was stopped by ${signal}` : `exited with code ${code ?? 0}`;
  const lastWords = stderr.trim().split("\n").slice(-8).join("\n");
  return `The kernel ${how}.${lastWords && `\n${lastWords}`}`;
}
