// Makes a fresh clone runnable with Node alone, and does nothing when all is up to date.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const sources = ["index.ts", "lakehouse", "kernels", "pipelines", "ml", "scripts", "package-lock.json"];

/**
 * When the newest file at or under a path was changed, or 0 if there is none.
 * @param {string} path
 * @returns {number}
 */
function changedAt(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  if (!stats.isDirectory()) return stats.mtimeMs;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => changedAt(join(path, name))));
}

/**
 * @param {string} doing
 * @param {string} command
 */
function run(doing, command) {
  console.error(`${doing}…`);
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// npm runs `prepare` once it has installed, and on each `npx bundle` in the checkout.
const isInstalled = process.env.npm_lifecycle_event === "prepare";
if (!isInstalled && changedAt("package-lock.json") > changedAt("node_modules/.package-lock.json")) {
  run("Installing dependencies", "npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
if (Math.max(...sources.map(changedAt)) > changedAt("dist/types")) {
  run("Building", "node scripts/build.js");
}
