import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { REPO, timeProcess } from "./process.ts";

/** The `python` of a virtual environment that has these packages. It is made once, under `.cache/`. */
export async function pythonWith(name, requirements) {
  const folder = join(REPO, ".cache", "bench", name);
  const isWindows = process.platform === "win32";
  const python = join(folder, isWindows ? "Scripts/python.exe" : "bin/python");
  const stamp = join(folder, "requirements.txt");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === requirements.join("\n")) return python;
  console.log(`Installing ${requirements.join(", ")}`);
  await timeProcess(isWindows ? "python" : "python3", ["-m", "venv", "--clear", folder]);
  await timeProcess(python, ["-m", "pip", "install", "--quiet", ...requirements]);
  writeFileSync(stamp, requirements.join("\n"));
  return python;
}
