// Takes the pictures in docs/images from the packaged extension in a real VS Code.
import { spawnSync } from "node:child_process";
import "./package.js";
import { installVsCode } from "./vscode-install.js";

const args = ["--import", "tsx/esm", "test/vscode/screenshots.ts", ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, args, {
  stdio: "inherit",
  env: { ...process.env, ...installVsCode() },
});
process.exit(status ?? 1);
