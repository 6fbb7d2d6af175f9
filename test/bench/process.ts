import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const REPO = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Runs a command to its end. On Linux, `peakBytes` is the most memory that any one of its processes held, and
 * `peakTotalBytes` the most that they were seen to hold together.
 */
export async function timeProcess(command, args, { cwd = REPO, env = {} } = {}) {
  const started = performance.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let [stdout, stderr, peakBytes, peakTotalBytes] = ["", "", 0, 0];
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
  const watch = setInterval(() => {
    const memory = memoryOfTree(child.pid);
    peakBytes = Math.max(peakBytes, ...memory.map(({ peak }) => peak));
    peakTotalBytes = Math.max(
      peakTotalBytes,
      memory.reduce((sum, { now }) => sum + now, 0),
    );
  }, 200);
  const [code] = await once(child, "close").finally(() => clearInterval(watch));
  const seconds = (performance.now() - started) / 1000;
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${(stdout + stderr).slice(-4000)}`);
  return { seconds, peakBytes, peakTotalBytes, stdout };
}

/** Times the built `bundle` command. */
export function timeBundle(args, options) {
  return timeProcess(process.execPath, [`${REPO}dist/bundle.js`, ...args], options);
}

function memoryOfTree(pid) {
  try {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    const bytes = (field) => Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0) * 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return [{ peak: bytes("VmHWM"), now: bytes("VmRSS") }, ...children.flatMap(memoryOfTree)];
  } catch {
    return []; // The process has ended, or the system has no /proc.
  }
}
