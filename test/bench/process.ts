import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const REPO = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a command to its end. `peakBytes` is the most memory that any one of its processes held, on Linux. */
export async function timeProcess(command, args, { cwd = REPO, env = {} } = {}) {
  const started = performance.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let [stdout, stderr, peakBytes] = ["", "", 0];
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
  const watch = setInterval(() => (peakBytes = Math.max(peakBytes, peakOfTree(child.pid))), 200);
  const [code] = await once(child, "close").finally(() => clearInterval(watch));
  const seconds = (performance.now() - started) / 1000;
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${(stdout + stderr).slice(-4000)}`);
  return { seconds, peakBytes, stdout };
}

/** Times the built `bundle` command. */
export function timeBundle(args, options) {
  return timeProcess(process.execPath, [`${REPO}dist/bundle.js`, ...args], options);
}

function peakOfTree(pid) {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) * 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return Math.max(own, ...children.map(peakOfTree));
  } catch {
    return 0; // The process has ended, or the system has no /proc.
  }
}
