// A virtual environment under .cache, made again whenever its requirements change.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Returns the path of the environment's Python.
 * @param {string} name
 * @param {string[]} requirements The paths of pip requirements files.
 */
export function ensureEnvironment(name, requirements) {
  const folder = join(root, ".cache", name);
  const python = join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  const stamp = join(folder, "requirements.txt");
  const wanted = requirements.map((file) => readFileSync(file, "utf8")).join("\n");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return python;

  console.error(`Installing Python packages into ${folder}`);
  rmSync(stamp, { force: true });
  if (!existsSync(python)) execFileSync(findPython(), ["-m", "venv", folder], { stdio: "inherit" });
  const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"];
  execFileSync(python, [...install, ...requirements.flatMap((file) => ["-r", file])], { stdio: "inherit" });
  writeFileSync(stamp, wanted);
  return python;
}

function findPython() {
  const isRecent = "import sys; sys.exit(sys.version_info < (3, 10))";
  const found = ["python3", "python"].find((command) => spawnSync(command, ["-c", isRecent]).status === 0);
  if (found) return found;
  console.error("This needs Python 3.10 or later, as python3 or python on the PATH.");
  process.exit(1);
}
