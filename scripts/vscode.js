// Packages the extension, and drives it in a real VS Code. Arguments go to mocha, such as a test file.
import "./package.js";
import { runSuite } from "./suite.js";
import { installVsCode } from "./vscode-install.js";

const args = ["--require", "test/vscode/support/suite.ts", "--exit", ...process.argv.slice(2)];
process.exitCode = await runSuite("test/vscode", args, installVsCode());
