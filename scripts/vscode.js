// Packages the extension, and drives it in a real VS Code. Arguments go to mocha, such as `--grep DAG`.
import { spawnSync } from "node:child_process";
import "./package.js";
import { installVsCode } from "./vscode-install.js";

const mocha = [
  "node_modules/mocha/bin/mocha.js",
  "--config",
  "test/vscode/mocharc.json",
  ...process.argv.slice(2),
];
const { status } = spawnSync(process.execPath, mocha, {
  stdio: "inherit",
  env: { ...process.env, ...installVsCode() },
});
process.exit(status ?? 1);
