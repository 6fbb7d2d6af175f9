import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPO = fileURLToPath(new URL("../..", import.meta.url));

/** Starts the built command. `output` grows as it prints, and `done` gives it with the exit code. */
export function startBundle(args, { cwd = REPO, env = {}, input = "" } = {}) {
  const child = spawn(process.execPath, [join(REPO, "dist", "bundle.js"), ...args], {
    cwd,
    env: { ...process.env, npm_lifecycle_event: "", ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  child.stdin.on("error", () => undefined).end(input);
  const done = new Promise((resolve) => child.on("close", (code) => resolve({ code, ...output })));
  return { child, output, done };
}

export function bundle(args, options) {
  return startBundle(args, options).done;
}

/** The JSON that a command prints. The command must succeed. */
export async function bundleJson(args, options) {
  const { code, stdout, stderr } = await bundle([...args, "-o", "json"], options);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

export function query(warehouse, sql) {
  return bundleJson(["sql", sql, "--warehouse", warehouse]);
}

/** Runs `run` or `repair` with `-o json`, and gives its events and its last one's fields. */
export async function runEvents(args, options) {
  const { code, stdout, stderr } = await bundle([...args, "-o", "json"], options);
  const events = stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return { code, stderr, ...describeEvents(events) };
}

export function describeEvents(events) {
  const of = (kind, task) => events.filter(({ event, task: key }) => event === kind && (task ?? key) === key);
  return {
    ...events.at(-1),
    events,
    started: of("task_started").map(({ task }) => task),
    finished: (task) => of("task_finished", task)[0],
    printed: (task) =>
      of("task_output", task)
        .map(({ text }) => text)
        .join(""),
  };
}

/** Waits until a check gives something. */
export async function until(check) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline;) {
    const found = await check();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  assert.fail(`Never came true: ${check}`);
}

export function isAlive(pid) {
  try {
    // A process that has ended but that nothing has waited for still answers a signal.
    return (
      process.kill(pid, 0) &&
      !(existsSync("/proc") && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
    );
  } catch {
    return false;
  }
}
